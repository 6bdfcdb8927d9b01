# The root causes behind the claims of sk.analysis.yaml and sk.control.yaml, gravest first.
findings:
  sk.larval-control:
    severity: conclusion
    summary: >-
      Table 3 has larval control alone cutting 5,089 cases to 47 at a mean rate of 0.0191. It leaves
      the adult mosquitoes alive, so from each start that we fitted to the season, even full effort
      leaves many more cases.
  sk.mosquito-cost:
    severity: conclusion
    summary: >-
      Table 3's rates of vector control do not minimise the cost (6.2). With A_1 = 1 for each
      mosquito, killing them outweighs all else, so the optimum does not rest on protection or leave
      the mosquitoes unchanged, as section 9 says.
  sk.sensitivity-ranking:
    severity: conclusion
    summary: >-
      Section 10 names alpha, beta, delta and mu_v as the parameters that affect total cases. It
      leaves out the biting rate and both chances of transmission, among which are the most
      influential.
  sk.negative-infections:
    severity: number
    summary: >-
      In system (6.1) spraying raises the mosquitoes' death rate, but their memory is still tempered
      by mu_v alone. The force of infection can then turn negative, and the number infected with it.
      The bounds (6.12) miss this, as they are derived from the form (6.6), which has no memory.
  sk.memory-approximation:
    severity: number
    summary: >-
      Theorem 2.1 is exact at a steady state, but not for a function that keeps changing. So (5.39)
      is not the characteristic equation of (4.8), and the proofs of stability cover only the
      approximation (5.43). R0 and the equilibria are not affected.
  sk.delta:
    severity: number
    summary: >-
      Table 1 calls delta the ratio of mosquitoes to people, but Pi_V = delta N_h makes it a rate of
      recruitment. The ratio is delta / mu_v, several times Table 4's 1.047.
  sk.recovery-exponent:
    severity: misprint
    summary: >-
      Equations (5.40), (5.41) and (5.50) print the recovery rate with the exponent 1 - alpha, where
      (5.43) has 1 - beta. The signs that the proofs need are the same.
  sk.beta-direction:
    severity: misprint
    summary: >-
      One paragraph of section 10 says both that cases fall as beta tends to 0, and that they and R0
      rise. The second sentence speaks of a decline in memory, so it probably means beta tending to 1.
  sk.scheme-exponent:
    severity: misprint
    summary: In (11.10) the infection of mosquitoes has b^alpha, where (3.37) and (11.1) have b^p.
  sk.generation-matrix:
    severity: misprint
    summary: The lower entry of (4.16) has a factor mu_h too many. It does not reach R0 in (4.18).
  sk.characteristic-matrix:
    severity: misprint
    summary: >-
      In (5.38) L_13, L_21 and L_23 lack a factor 1 / N_h, and L_22 is the reciprocal of what the
      cubic needs. The cubic (5.39) does not inherit either slip.
  sk.expansion:
    severity: misprint
    summary: >-
      The fourth term of (5.41) has 2 mu_h for mu_h. The sum is positive either way, which is all
      that the proof needs.
  sk.sign-matrix:
    severity: misprint
    summary: The matrix H of (5.47) should be diag(1, -1, 1), which gives (5.48) as printed.
  sk.scaled-compound:
    severity: misprint
    summary: >-
      The matrix printed in (5.54) lacks the scaling (5.51), and its last entry has Lambda_1 for
      Lambda_2. Its blocks (5.55) do have the scaling, and the bounds (5.58) are those of the right
      matrix.
