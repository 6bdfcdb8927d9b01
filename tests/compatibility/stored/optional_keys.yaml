# The keys that the manual offered but the shipped config did not use.
series:
  north:
    file: cases.csv
    population: 100000
    model: model.py
    seasonal: false
    memory: true
    cases: cases
    time: week
    from: 2023-01-01
    to: 2023-12-31
    cumulative: false
    weeks: iso
  south:
    file: cases.csv
    population: 100000
    where: {district: South}
    year: 2023
    sheet: 1
    sum: true
    date_order: dmy
    decimal: point
papers:
  nets:
    title: A paper of the user's own
    authors: The user
    citation: Unpublished
    model: model.py
    parameters: {beta: 0.2}
    initial: {I: 20}
    diagram: flows
    assumptions:
      horizon: {value: 50, reason: One outbreak.}
      step: {value: 0.2, reason: The usual step.}
    sweeps:
      biting:
        {vary: beta, values: [0.1, 0.2], show: [I, cases], until: 20, parameters: {nu: 0.2},
         series_terms: 4, caption: More bites.}
