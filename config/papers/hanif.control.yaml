assumptions:
  kappa_1:
    value: 1
    factor: 3
    reason: The paper prints no weight for infection in its cost (8.2). Only kappa_1 / kappa_2 shapes the control.
  kappa_2:
    value: 1
    factor: 3
    reason: >-
      The paper prints no weight for treatment. Equal weights keep the optimal rate inside its
      bounds, and among the constant rates that section 7.3 tries.
  uncontrolled_rate:
    value: 0
    choices: [0, 0.03]
    reason: >-
      Figure 9 compares with a run "without controls". The control replaces nu_h, so that is read as
      no treatment; Table 1's 0.03 is the alternative. It is also the sweep's first guess.

studies:
  control:
    orders: [0.7, 0.8, 0.9, 1.0]
    bounds:
      nu_h: [0, 1]
    # Section 8.2 averages the old and the new control, but prints no tolerance.
    sweep: {tolerance: 1.0e-3, max_iterations: 200, relaxation: 0.5}

claims:
  hanif.adjoint:
    study: control
    source: Equation (8.6)
    claim: The printed adjoint equations are those that the Hamiltonian (8.4) gives.
  hanif.adjoint.sign:
    study: control
    source: Equation (8.5)
    claim: >-
      With the right-sided derivative equal to minus the Hamiltonian's gradient, the sweep finds the
      optimum, here taken as 99% of its saving.
  hanif.adjoint.transversality:
    study: control
    source: Equations (8.6i) and (8.7)
    claim: The adjoint vanishes at the final time, and so does the optimal treatment rate.
    published: 0
    tolerance: 0.001
  hanif.control.formula:
    study: control
    source: Equation (8.7)
    claim: The printed treatment rate makes the Hamiltonian stationary.
  hanif.control.minimum:
    study: control
    source: Section 8.3, Figure 8
    claim: The sweep reaches the least cost at each order, here taken as to within 1%.
    published: 0.01
    test: at_most
  hanif.control.iterations:
    study: control
    source: Section 8.3, Figure 8
    claim: The sweep needs more iterations as the order rises.
  hanif.control.cost-trend:
    study: control
    source: Section 8.3, Figure 8
    claim: The cost of the optimal strategy falls as the order rises.
  hanif.control.constant:
    study: control
    source: Section 9
    claim: A treatment rate that varies in time costs less than any constant one.
  hanif.control.E_h:
    study: control
    source: Section 8.3, Figure 9
    claim: The optimal control leaves fewer exposed humans than no control, at each order.
  hanif.control.I_h:
    study: control
    source: Section 8.3, Figure 9
    claim: The optimal control leaves fewer infected humans than no control, at each order.
  hanif.control.I_v:
    study: control
    source: Section 8.3, Figure 9
    claim: The optimal control leaves fewer infected mosquitoes than no control, at each order.
  hanif.control.S_h:
    study: control
    source: Section 8.3, Figure 9
    claim: The optimal control leaves more susceptible humans than no control, at each order.
  hanif.control.T_h:
    study: control
    source: Section 8.3, Figure 9
    claim: The optimal control leaves more humans under treatment than no control, at each order.
  hanif.control.R_h:
    study: control
    source: Section 8.3, Figure 9
    claim: The optimal control leaves more recovered humans than no control, at each order.
  hanif.control.P_h:
    study: control
    source: Section 8.3, Figure 9
    claim: The optimal control leaves more protected humans than no control, at each order.
