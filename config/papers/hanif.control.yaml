# Section 8: optimal treatment.

assumptions:
  kappa_1:
    value: 1
    factor: 3
    reason: >-
      The paper prints no weight for infection in its cost (8.2). Only kappa_1 / kappa_2 shapes the
      control.
  kappa_2:
    value: 1
    factor: 3
    reason: >-
      The paper prints no weight for treatment. Equal weights keep the mean optimal rate among the
      constant rates that section 7.3 tries.
  tolerance_scale:
    value: 1
    choices: [1, 10, 0.1, 0.01]
    reason: >-
      Section 8.2 prints no tolerance for its sweep. Its count of iterations is also tried with
      these multiples of ours.
  uncontrolled_rate:
    value: 0
    choices: [0, 0.03]
    reason: >-
      Figure 9 compares with a run "without controls". The control replaces nu_h, so that is read as
      no treatment; Table 1's 0.03 is the alternative. It is also the sweep's first guess.
  right_derivative:
    value: d/dt
    choices: [d/dt, -d/dt]
    inferred_from: [hanif.adjoint.sign, hanif.control.minimum]
    reason: >-
      The paper does not define the right-sided derivative in (8.5). We take the sign with which it
      is d/dt at order 1, as Pontryagin's principle then needs and Figure 8's falling costs imply.
      The textbook operator is -d/dt there. Only the claim on the sign is tried with both.
  strategy_cost:
    value: total
    choices: [total, treatment]
    reason: >-
      "The cost of implementing a treatment strategy" is read as the whole of (8.2), which Figure 8
      draws. It may mean only the term for treatment.
  least_saving:
    value: 0.01
    between: [0.001, 0.05]
    reason: >-
      An optimal rate can never cost more than a constant one, so "more cost effective" is taken to
      mean cheaper by at least this share.

studies:
  control:
    orders: [0.7, 0.8, 0.9, 1.0]
    bounds:
      nu_h: [0, 1]
    # Section 8.2 averages the old and the new control, but prints no tolerance.
    sweep: {tolerance: 1.0e-3, max_iterations: 200, relaxation: 0.5}

findings:
  hanif.adjoint-index:
    severity: misprint
    summary: >-
      Equation (8.6a) has G5 where the Hamiltonian (8.4) gives G6. Both are zero throughout, so no
      result changes.
  hanif.instant-term:
    severity: number
    summary: >-
      Below order 1 the Atangana-Baleanu operator has a part that acts at once, so (8.6c) cannot hold
      at the final time with an adjoint that vanishes there. The adjoint jumps, and the optimal
      treatment rate tends to a value above the zero that (8.6i) and (8.7) give. The effect on the
      cost is negligible.

claims:
  hanif.adjoint:
    source: Equation (8.6)
    claim: The printed adjoint equations are those that the Hamiltonian (8.4) gives.
    study: control
    finding: hanif.adjoint-index
    headline: true
  hanif.adjoint.sign:
    source: Equation (8.5)
    claim: >-
      With the right-sided derivative equal to minus the Hamiltonian's gradient, the sweep finds the
      optimum, which we take to mean 99% of its saving.
    study: control
  hanif.adjoint.transversality:
    source: Theorem 8.1, equations (8.6i) and (8.7)
    claim: The adjoint vanishes at the final time, and so does the optimal treatment rate.
    study: control
    published: 0
    tolerance: 0.001
    finding: hanif.instant-term
    headline: true
  hanif.control.formula:
    source: Equation (8.7)
    claim: The printed treatment rate makes the Hamiltonian stationary.
    study: control
    headline: true
  hanif.control.minimum:
    source: Section 8.3, Figure 8
    claim: The sweep reaches the least cost at each order, which we take to mean within 1%.
    study: control
    published: 0.01
    test: at_most
    ours: true
  hanif.control.iterations:
    source: Section 8.3, Figure 8
    claim: The sweep needs more iterations as the order rises.
    study: control
  hanif.control.cost-trend:
    source: Section 8.3, Figure 8
    claim: The cost of the optimal strategy falls as the order rises.
    study: control
  hanif.control.constant:
    source: Section 9
    claim: A treatment rate that varies in time is more cost effective than a constant one.
    study: control
  hanif.control.E_h:
    source: Section 8.3, Figure 9
    claim: The optimal control leaves markedly fewer exposed humans than no control, at each order.
    study: control
  hanif.control.I_h:
    source: Section 8.3, Figure 9
    claim: The optimal control leaves markedly fewer infected humans than no control, at each order.
    study: control
  hanif.control.I_v:
    source: Section 8.3, Figure 9
    claim: The optimal control leaves markedly fewer infected mosquitoes than no control, at each order.
    study: control
  hanif.control.S_h:
    source: Section 8.3, Figure 9
    claim: The optimal control leaves more susceptible humans than no control, at each order.
    study: control
  hanif.control.T_h:
    source: Section 8.3, Figure 9
    claim: The optimal control leaves more humans under treatment than no control, at each order.
    study: control
  hanif.control.R_h:
    source: Section 8.3, Figure 9
    claim: The optimal control leaves more recovered humans than no control, at each order.
    study: control
  hanif.control.P_h:
    source: Section 8.3, Figure 9
    claim: The optimal control leaves more protected humans than no control, at each order.
    study: control
