claims:
  tang.dfe.S_h1:
    source: Equation (15)
    claim: The printed L1 is S_h1 at the disease-free equilibrium.
    formula: L1
    measure: disease_free(S_h1)
  tang.dfe.S_h2:
    source: Equation (15)
    claim: The printed L2 is S_h2 at the disease-free equilibrium.
    formula: L2
    measure: disease_free(S_h2)
    beside: {L2 times N_h: L2 * N_h}
    finding: tang.missing-factor
    headline: true
  tang.dfe.R_h:
    source: Equation (15)
    claim: The printed L3 is R_h at the disease-free equilibrium.
    formula: L3
    measure: disease_free(R_h)
  tang.dfe.S_v:
    source: Equation (15)
    claim: The printed N_v is S_v at the disease-free equilibrium.
    formula: N_v
    measure: disease_free(S_v)

  # Sections 3 to 5
  tang.theorem-6.positive:
    source: Theorem 6
    claim: No compartment turns negative.
    study: theorems
    headline: true
  tang.theorem-6.bounded:
    source: Theorem 6
    claim: >-
      How near do the totals come to their bounds, N_h and N_v? By (10) births replace deaths, so
      the theorem's bound holds by construction.
    remark: true
    measure: max(peak(people) / N_h, peak(mosquitoes) / N_v)
  tang.theorem-7:
    source: Theorem 7
    claim: >-
      Where conditions C1 and C2 hold, the model has a solution: a fixed point of the integral
      operator (22).
    study: theorems
    published: 1.0e-4
    test: at_most
    ours: true
  tang.theorem-7.conditions:
    source: Conditions C1 and C2
    claim: >-
      With what power of the state do the rates grow? C1 asks for one below 1. The paper assumes C1
      and C2, and does not check them.
    remark: true
    study: theorems
  tang.theorem-14:
    source: Theorem 14
    claim: >-
      While the theorem's condition holds, a perturbed solution keeps within the Ulam-Hyers bound
      (37).
    study: theorems
    published: 1
    test: at_most
    ours: true
    general: true
    headline: true
  tang.lemma-18:
    source: Lemma 18 and inequality (42)
    claim: >-
      While the condition of Theorem 19 holds, a solution perturbed in proportion to any continuous
      weight Omega keeps within the bound (42).
    study: theorems
    published: 1
    test: at_most
    ours: true
    general: true
    finding: tang.fading-weight
    headline: true
  tang.theorem-19:
    source: Theorem 19
    claim: >-
      While the theorem's condition holds, the model is Ulam-Hyers-Rassias stable: the deviation is
      at most some constant times the perturbation's positive weight Omega.
    study: theorems
    published: 1
    test: at_most
    ours: true
    general: true
  tang.ulam-hyers.horizon:
    source: Theorems 9, 14 and 19
    claim: >-
      For how long does the condition of these theorems hold? The paper does not say that it holds
      to any given time. Theorem 9's U_Z is read as the Lipschitz constant, as (30) uses it.
    remark: true
    study: theorems

  # Section 6
  tang.series.range:
    source: Section 6
    claim: The Laplace-Adomian series gives the solution over the time that the figures show.
    study: dynamics
    test: at_least
    ours: true
    finding: tang.series-range
  tang.series.recursion:
    source: Equations (47) to (51)
    claim: >-
      The printed recursion sums to the model's solution. Here the coefficient of t^theta in S_v is
      compared.
    study: dynamics
    relative: 1.0e-6
    finding: tang.repeated-births
    headline: true
  tang.series.polynomial:
    source: Equation (45)
    claim: The printed D_0 is the first Adomian polynomial of S_h1 I_v, here at our initial state.
    formula: initial(S_h1 * I_h)
    measure: initial(S_h1 * I_v)
    finding: tang.adomian-polynomial
    headline: true

  # Where the text calls a parameter vital, crucial or harmful, the change must be visible too.
  tang.trend.p:
    source: Section 6, Figure 1
    claim: Vaccination reduces the degree of infection.
    trend:
      vary: p
      values: &p [0.235, 0.335, 0.435, 0.535]
      of: &infected [E_h, I_h, I_hA, E_v, I_v]
      direction: falls
    headline: true
  tang.trend.p.mean:
    source: Section 6, Figure 1
    claim: Averaged over time, fewer humans are infected as the vaccination rate rises.
    trend:
      vary: p
      values: *p
      of: [E_h + I_h + I_hA]
      reading: mean
      direction: falls
  tang.trend.tau:
    source: Section 6, Figure 2
    claim: Treatment lowers the level of infection.
    trend:
      vary: tau
      # The caption's third value, both as printed and as we read it.
      values: [0.025, 0.03, 0.035, 0.04, 0.3]
      of: *infected
      reading: level
      direction: falls
  tang.trend.b:
    source: Section 6, Figure 3
    claim: The biting rate is vital; here, infection rises visibly with it.
    trend:
      vary: b
      values: [0.4, 0.45, 0.5, 0.55]
      of: *infected
      reading: level
      direction: rises
      by: visible_change
    headline: true
  tang.trend.psi:
    source: Section 6, Figure 4
    claim: >-
      The share of infections without symptoms is crucial; here, infection rises visibly with it.
    trend:
      vary: psi
      values: [0.4, 0.5, 0.6, 0.7]
      # A higher share moves people from I_h to I_hA, so the two are read together.
      of: [E_h, I_h + I_hA, E_v, I_v]
      reading: level
      direction: rises
      by: visible_change
  tang.trend.nu:
    source: Section 6, Figure 5
    claim: The loss of immunity is harmful; here, infection rises visibly with its rate.
    trend:
      vary: nu
      values: [0.005, 0.01, 0.015, 0.02]
      of: *infected
      reading: level
      direction: rises
      by: visible_change
  tang.trend.theta:
    source: Section 6, Figure 6
    claim: The index of memory can limit the level of infection; here, a lower order lowers it.
    trend:
      vary: theta
      values: &theta [0.7, 0.8, 0.9, 1.0]
      of: *infected
      direction: rises
  tang.trend.theta.mean:
    source: Section 6, Figure 6
    claim: Averaged over time, fewer humans are infected at a lower order.
    trend:
      vary: theta
      values: *theta
      of: [E_h + I_h + I_hA]
      reading: mean
      direction: rises

  # Section 7. The paper gives no R0; to eliminate is taken as to bring the derived one below 1.
  tang.elimination:
    source: Section 7
    claim: Vaccination, the index of memory and treatment together can eliminate the infection.
    study: theorems
    published: 1
    test: below
    ours: true
  tang.elimination.p:
    source: Section 7
    claim: Vaccination can eliminate the infection, here taken as bringing R0 below 1 on its own.
    study: theorems
    published: 1
    test: below
    ours: true
  tang.elimination.tau:
    source: Section 7
    claim: >-
      Treatment can eliminate the infection, here taken as bringing R0 below 1 on its own. The paper
      names it only together with the other two controls.
    study: theorems
    published: 1
    test: below
    ours: true
  tang.elimination.theta:
    source: Section 7
    claim: >-
      The index of memory can eliminate the infection, here taken as bringing R0 below 1 on its
      own. The paper names it only together with the other two controls.
    study: theorems
    published: 1
    test: below
    ours: true
