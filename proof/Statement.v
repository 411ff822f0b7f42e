(** What is proved. To trust the theorems, read this file alone. *)

From Coq Require Export ZArith List.
Open Scope Z_scope.

(** A square is a row and a column. *)
Definition square : Type := Z * Z.

Definition on_board (n : Z) (q : square) : Prop :=
  let (i, j) := q in 1 <= i <= n /\ 1 <= j <= n.

Definition attacks (q q' : square) : Prop :=
  let (i, j) := q in let (i', j') := q' in
  i = i' \/ j = j' \/ j - i = j' - i' \/ i + j = i' + j'.

Definition size {A : Type} (items : list A) : Z := Z.of_nat (length items).

(** Queens on the n x n board, none of which attacks a later one. So none is listed twice. *)
Definition placement (n : Z) (queens : list square) : Prop :=
  Forall (on_board n) queens /\ ForallOrdPairs (fun q q' => ~ attacks q q') queens.

Definition completable (n : Z) (queens : list square) : Prop :=
  exists added, placement n (queens ++ added) /\ size (queens ++ added) = n.

Definition blocker (n : Z) (queens : list square) : Prop :=
  placement n queens /\ ~ completable n queens.

Definition nielsen_bound : Prop := forall n, 60000 <= n ->
  exists queens, blocker n queens /\ 1000 * size queens <= 216 * n.

Definition our_bound : Prop := forall n, 177744 <= n ->
  exists queens, blocker n queens /\ 10000 * size queens <= 2118 * n.

Definition our_bound_on_small_boards : Prop := forall n, 9 <= n ->
  exists queens, blocker n queens /\ 10000 * (size queens - 4) <= 2118 * n.
