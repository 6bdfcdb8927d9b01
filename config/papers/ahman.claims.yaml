# The equations, equilibria, stability and bifurcation. Claims on figures are in ahman.figures.yaml.
claims:
  ahman.equation-1:
    source: Equation (1)
    claim: Equation (1) gives the rate of H_S in system (9), here at the initial state.
    formula: initial(Lambda_H + phi_h * H_R + epsilon * H_V - (mu_h + sigma + beta_h) * H_S)
    measure: initial(rate_of_H_S)
    finding: ahman.epsilon-and-sigma
  ahman.equation-2:
    source: Equation (2)
    claim: Equation (2) gives the rate of H_V in system (9), here at the initial state.
    formula: initial(sigma * H_S - (mu_h + epsilon) * H_V)
    measure: initial(rate_of_H_V)
    finding: ahman.epsilon-and-sigma
    headline: true
  ahman.equation-11b:
    source: Equations (11b) and (12)
    claim: The fractional system has the rate of H_V of system (9), here at the initial state.
    formula: initial(epsilon * H_S - B2 * H_V)
    measure: initial(rate_of_H_V)
    finding: ahman.epsilon-and-sigma
  ahman.positivity:
    source: Theorem 1 on positivity
    claim: Solutions that start non-negative stay so.
    study: dynamics
  ahman.bounded:
    source: Theorem 1 on positivity
    claim: The totals of people and of mosquitoes stay bounded.
    study: dynamics
  ahman.constant-total:
    source: Proof of Theorem 1 on positivity
    claim: >-
      The paper takes the total population as constant. What share of it is left at the final time?
    remark: true
    measure: final(total) / initial(total)
    beside:
      the total at the start: initial(total)
      the total that recruitment sustains: sustained_total

  # Equilibria
  ahman.dfe:
    source: Equilibrium points
    claim: At the disease-free state, H_S = Lambda_H / (mu_h + sigma).
    formula: printed_H_S
    measure: disease_free(H_S)
    finding: ahman.return-from-vaccination
  ahman.dfe.H_V:
    source: Equilibrium points
    claim: At the disease-free state, H_V = sigma Lambda_H / ((mu_h + epsilon)(mu_h + sigma)).
    formula: printed_H_V
    measure: disease_free(H_V)
    finding: ahman.return-from-vaccination
  ahman.dfe.M_S:
    source: Equilibrium points
    claim: At the disease-free state, M_S = Lambda_M / mu_m.
    formula: printed_M_S
    measure: disease_free(M_S)
  ahman.endemic.H_S:
    source: Equilibrium points
    claim: At an endemic state, H_S = (Lambda_H + phi_h H_R) / B1.
    # Table 2's values have no endemic state. These give one, whichever T_hm is.
    parameters: &endemic {Lambda_H: 50, Lambda_M: 30000, omega: 10}
    formula: endemic((Lambda_H + phi_h * H_R) / B1)
    measure: endemic(H_S)
    finding: ahman.return-from-vaccination
  ahman.endemic.H_V:
    source: Equilibrium points
    claim: At an endemic state, H_V = sigma H_S / B2.
    parameters: *endemic
    formula: endemic(sigma * H_S / B2)
    measure: endemic(H_V)
    finding: ahman.epsilon-and-sigma
  ahman.endemic.others:
    source: Equilibrium points
    claim: >-
      The relations for the other six compartments hold at an endemic state; here their product is
      compared.
    parameters: *endemic
    fixed: [total_population]
    formula: >-
      endemic((beta_h * H_S / B3) * (theta_h * H_E / B4) * (tau_h * H_I / B5) * (Lambda_M / B6)
      * (beta_m * M_S / B7) * (theta_m * M_E / B8))
    measure: endemic(H_E * H_I * H_R * M_S * M_E * M_I)

  # R0
  ahman.r0:
    source: Equation (16)
    claim: The printed R0 is the spectral radius of the next-generation matrix.
    formula: R0
    measure: r0
    # Both are inversely proportional to T_hm.
    beside:
      with T_hm the total of the paper's own disease-free state, the formula: >-
        R0 * disease_free(T_hm) / (printed_H_S + printed_H_V + printed_M_S)
      with T_hm that of the true one, the spectral radius: r0 * disease_free(T_hm) / sustained_total
    finding: ahman.return-from-vaccination
  ahman.r0.form:
    source: After equation (16)
    claim: R0 is the larger root of the quadratic in its four parts, here the derived ones.
    formula: >-
      (derived_hh + derived_mm + sqrt((derived_hh - derived_mm)**2 + 4 * derived_mh * derived_hm)) / 2
    measure: r0
    headline: true
  ahman.r0.eigenvalues:
    source: Before equation (16)
    claim: The last of the printed eigenvalues of F V^-1 is R0, here with the derived a1 to a4.
    formula: >-
      (theta_h * a1 * B3 * B4 + theta_m * a4 * B7 * B8
      + sqrt((theta_h * a1 * B3 * B4 - theta_m * a4 * B7 * B8)**2
      + 4 * B3 * B4 * theta_h * a3 * B7 * B8 * theta_m * a3)) / (2 * B3 * B4 * B7 * B8)
    measure: r0
    finding: ahman.subscripts
    headline: true
  ahman.r0.hh:
    source: Equation (16)
    claim: The printed R0_hh is the part of R0 that comes from transmission between people.
    formula: R0_hh
    measure: derived_hh
    finding: ahman.return-from-vaccination
  ahman.r0.mm:
    source: Equation (16)
    claim: The printed R0_mm is the part of R0 that comes from transmission between mosquitoes.
    formula: R0_mm
    measure: derived_mm
    finding: ahman.biting-rate
    headline: true
  ahman.r0.mh:
    source: Equation (16)
    claim: The printed R0_mh is a2 theta_h / (B3 B4), with a2 the entry of F.
    formula: R0_mh
    measure: derived_mh
    finding: ahman.return-from-vaccination
  ahman.r0.hm:
    source: Equation (16)
    claim: >-
      Is R0_hm the number of mosquitoes that one person infects? The paper does not need it to be,
      as only its product with R0_mh enters R0.
    remark: true
    formula: R0_hm
    measure: mosquitoes_per_person
    beside:
      its ratio to the paper's own definition, a3 theta_m / (B7 B8),: R0_hm / derived_hm
  ahman.dies-out:
    source: After equation (16)
    claim: When the R0 of (16) is below 1, the disease dies out.
    study: threshold
    general: true
    finding: ahman.return-from-vaccination

  # Local stability
  ahman.dfe.stability:
    source: Theorem 1 on local stability
    claim: The disease-free state is locally stable if the R0 of (16) is below 1, and unstable above.
    study: threshold
    general: true
    finding: ahman.return-from-vaccination
    headline: true
  ahman.jacobian:
    source: Theorem 1 on local stability
    claim: In the Jacobian, the effect of M_I on the rate of M_E is a3.
    formula: a3
    measure: a4
    finding: ahman.subscripts
  ahman.eigenvalue.lambda_4:
    source: Theorem 1 on local stability
    claim: The printed lambda_4 is the slower eigenvalue of H_S and H_V, which is -mu_h.
    formula: disease_free(-(B2 + B1 - sqrt((B2 - B1)**2 + 4 * sigma * epsilon)) / 2)
    measure: -mu_h
    finding: ahman.epsilon-and-sigma
  ahman.routh-hurwitz.Q1:
    source: Theorem 1 on local stability
    claim: The printed Q1 is a coefficient of the characteristic polynomial.
    study: threshold
    relative: 1.0e-6
    general: true
  ahman.routh-hurwitz.Q2:
    source: Theorem 1 on local stability
    claim: The printed Q2 is a coefficient of the characteristic polynomial.
    study: threshold
    relative: 1.0e-6
    general: true
  ahman.routh-hurwitz.Q3:
    source: Theorem 1 on local stability
    claim: The printed Q3 is a coefficient of the characteristic polynomial.
    study: threshold
    relative: 1.0e-6
    general: true
  ahman.routh-hurwitz.Q4:
    source: Theorem 1 on local stability
    claim: The printed Q4 is a coefficient of the characteristic polynomial.
    study: threshold
    relative: 1.0e-6
    general: true
    finding: ahman.subscripts
  ahman.routh-hurwitz.criterion:
    source: Theorem 1 on local stability
    claim: >-
      By the Routh-Hurwitz criterion, the roots of a quartic such as Q have negative real parts if
      and only if all its coefficients are positive.
    study: threshold
    general: true
    finding: ahman.routh-hurwitz
  ahman.routh-hurwitz.conditions:
    source: Theorem 1 on local stability
    claim: If R0_hh, R0_mm and R0_mm R0_hm are below 1, then Q4 is positive and the state stable.
    study: threshold
    general: true
    finding: ahman.routh-hurwitz
    headline: true

  # The bifurcation
  ahman.bifurcation.backward:
    source: Existence of backward bifurcation
    claim: The bifurcation at R0 = 1 can be backward, so that a stable endemic state has R0 < 1.
    study: threshold
    finding: ahman.cause-of-bifurcation
  ahman.bifurcation.probability:
    source: Existence of backward bifurcation
    claim: >-
      With T_hm the changing total, what is the least probability rho_2 at which an endemic state
      exists?
    remark: true
    study: threshold
  ahman.bifurcation.mechanism:
    source: Abstract and Discussion
    claim: >-
      The backward bifurcation is brought about primarily by transmission between mosquitoes.
    study: threshold
    finding: ahman.cause-of-bifurcation
    headline: true
  ahman.bifurcation.reservoir:
    source: Discussion
    claim: R0_mm can exceed 1 while R0 is below 1.
    study: threshold
    finding: ahman.cause-of-bifurcation
  ahman.bifurcation.threshold:
    source: Existence of backward bifurcation
    claim: >-
      The printed rho_2* is the value at which the printed R0 is 1. Its R01, R03 and R04 are read as
      R0_hh, R0_hm and R0_mm.
    formula: >-
      B3 * B4 * disease_free(T_hm) * (mu_h + epsilon) * (2 - (R0_hh - R0_mm))**2
      / (4 * R0_hm * theta_h * omega * Lambda_H * (R0_hh - R0_mm)**2)
    measure: root_in_rho_2
    finding: ahman.bifurcation-point
    headline: true
  ahman.bifurcation.w:
    source: Existence of backward bifurcation
    claim: The printed w is the right eigenvector of the zero eigenvalue.
    study: threshold
    finding: ahman.null-vectors
  ahman.bifurcation.v:
    source: Existence of backward bifurcation
    claim: The printed v, with v1 > 0, is the left eigenvector of the zero eigenvalue.
    study: threshold
    finding: ahman.null-vectors
    headline: true
  ahman.bifurcation.a:
    source: Existence of backward bifurcation
    claim: The printed expression gives the coefficient a.
    study: threshold
    relative: 1.0e-6
    finding: ahman.null-vectors
  ahman.bifurcation.sign-of-a:
    source: Existence of backward bifurcation
    claim: The bifurcation is backward when a is negative (or "less than one") and b is positive.
    study: threshold
    finding: ahman.sign-of-a
    headline: true
  ahman.bifurcation.sign-of-b:
    source: Existence of backward bifurcation
    claim: Is the coefficient b positive? It cannot be otherwise, since R0 rises with rho_2.
    remark: true
    study: threshold
