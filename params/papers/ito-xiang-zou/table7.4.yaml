title: "Ito–Xiang–Zou, Table 7.4: iterations for elasticity with convection, n = 50"
base: table7.4.prm
names:
  inverse: Solver/Velocity inverse
  b: Problem/Convection
  θ: Solver/Theta
rows: []
columns: [inverse, b, θ]
cases:
  - {inverse: ic0, b: 40, θ: 0.05, printed: 343, reference: 343}
  - {inverse: ic0, b: 20, θ: 0.05, printed: 315, reference: 315}
  - {inverse: ic0, b: 10, θ: 0.05, printed: 355, reference: 355}
  - {inverse: ic0, b: 4, θ: 0.05, printed: 438, reference: 438}
  - {inverse: ic0, b: 2, θ: 0.05, printed: 431, reference: 431}
  - {inverse: cholinc, b: 10, θ: 0.03, printed: 1122, reference: 1136,
     note: &note1 "cholinc: near print, but no drop rule that was tried gives all three; the paper does not say which matrix it factorises."}
  - {inverse: cholinc, b: 4, θ: 1, printed: 33, reference: 31, note: *note1}
  - {inverse: cholinc, b: 2, θ: 1, printed: 30, reference: 29, note: *note1}
  - {inverse: direct, b: 10, θ: 0.03, printed: 660, reference: 383,
     note: &note2 "direct: what the paper means by its exact preconditioner for a nonsymmetric A is unresolved; here it is A itself."}
  - {inverse: direct, b: 4, θ: 1, printed: 21, reference: 19, note: *note2}
  - {inverse: direct, b: 2, θ: 1, printed: 20, reference: 17, note: *note2}
