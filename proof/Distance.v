(** How far the queens of an expansion are from the centre.

    A queen's offset is p times that of her seed queen, plus a deviation. That is too small to change
    the sign, so over a block it cancels, except on the middle line of a family. *)

From Coq Require Import Lia.
From Queens Require Import Statement Sums Placements Cover Central Expansion.

Definition seed_offset (s : Z) (f : family) (q : square) : Z := offset s f (line f q).

(** These three are in sixths. *)
Definition quadratic_part (s : Z) (q : square) : Z :=
  over_families (fun f =>
    if seed_offset s f q =? 0 then match f with Antidiagonal => 5 | _ => 3 end
    else 6 * Z.abs (seed_offset s f q)).

Definition middle_part (s : Z) (q : square) : Z :=
  over_families (fun f => if seed_offset s f q =? 0 then 17 else 0).

Definition shift (f : family) : Z := match f with Diagonal => 0 | Antidiagonal => 2 | _ => 1 end.

Definition off_centre_part (s : Z) (q : square) : Z :=
  over_families (fun f => - 6 * shift f * Z.sgn (seed_offset s f q)).

Section Block.
  (** If odd is 1, the expansion is half a square off centre. *)
  Variables s p margin odd n : Z.
  Hypotheses (Hp : factor p) (Hodd : odd = 0 \/ odd = 1) (Hn : n = s * p + 2 * margin + odd).

  Definition deviation (f : family) (u : Z) : Z :=
    match f with
    | Row => 2 * u + 1 - p - odd
    | Column => 2 * knight p u + 1 - p - odd
    | Diagonal => 2 * (knight p u - u)
    | Antidiagonal => 2 * (u + knight p u + 1 - p - odd)
    end.

  Lemma offset_in_block f q u :
    offset n f (line f (block_queen p margin q u)) = p * seed_offset s f q + deviation f u.
  Proof. destruct q, f; cbn [seed_offset offset line block_queen deviation]; lia. Qed.

  (** On the rows before and from half, the deviation is a progression. *)
  Lemma two_progressions f : exists half before after, p = 2 * half + 1 /\ 0 <= half /\
    let slope := match f with Column => 4 | Antidiagonal => 6 | _ => 2 end in
    before = match f with
             | Row => 1 - p - odd | Column => 3 - p - odd
             | Diagonal => 2 | Antidiagonal => 4 - 2 * p - 2 * odd end /\
    after = match f with Row => before | _ => before - 2 * p end /\
    (forall u, 0 <= u < half -> deviation f u = before + slope * u) /\
    (forall u, half <= u < p -> deviation f u = after + slope * u).
  Proof.
    assert (exists half, p = 2 * half + 1 /\ 0 <= half) as (half & Hhalf & Hpositive).
    { exists (p / 2); unfold factor in Hp; Z.div_mod_to_equations; lia. }
    exists half; do 2 eexists; repeat apply conj; auto; intros u Hu.
    all: pose proof (knight_cases p u); destruct f; cbn [deviation]; lia.
  Qed.

  Lemma deviations_cancel f : sum (deviation f) (range 0 p) = - odd * shift f * p.
  Proof.
    destruct (two_progressions f) as (half & ? & ? & Hhalf & ? & -> & -> & Hbefore & Hafter).
    apply sum_progression in Hbefore, Hafter; try lia.
    rewrite (range_split 0 half p), sum_app by lia.
    destruct f; cbn [shift]; rewrite Hhalf in *; lia.
  Qed.

  Lemma deviations_on_middle_line f :
    6 * sum (fun u => Z.abs (deviation f u)) (range 0 p)
    <= p * p * match f with Antidiagonal => 5 | _ => 3 end + 17.
  Proof.
    destruct (two_progressions f) as (half & ? & ? & Hhalf & ? & -> & -> & Hbefore & Hafter).
    pose proof (fun u Hu => f_equal Z.abs (Hbefore u Hu)) as Hfirst.
    pose proof (fun u Hu => f_equal Z.abs (Hafter u Hu)) as Hsecond.
    rewrite (range_split 0 half p), sum_app by lia; clear Hbefore Hafter.
    apply sum_abs_progression in Hfirst, Hsecond; destruct f; lia.
  Qed.

  Lemma sign_is_kept f q u : 0 <= u < p -> seed_offset s f q <> 0 ->
    Z.abs (p * seed_offset s f q + deviation f u)
    = p * Z.abs (seed_offset s f q) + Z.sgn (seed_offset s f q) * deviation f u.
  Proof.
    intros Hu Hnonzero.
    assert (Hsmall : Z.abs (deviation f u) <= p * Z.abs (seed_offset s f q)).
    { transitivity (p * match f with Row | Column => 1 | _ => 2 end).
      - pose proof (knight_cases p u); destruct f; cbn [deviation]; lia.
      - apply Z.mul_le_mono_nonneg_l; destruct f; cbn [seed_offset offset] in *; lia. }
    destruct (Z.sgn_spec (seed_offset s f q)) as [[? ->]|[[? ->]|[? ->]]]; [|lia|].
    - rewrite (Z.abs_eq (seed_offset s f q)) in *; lia.
    - rewrite (Z.abs_neq (seed_offset s f q)) in *; lia.
  Qed.

  Lemma block_offsets f q :
    let o := seed_offset s f q in
    6 * sum (fun u => Z.abs (offset n f (line f (block_queen p margin q u)))) (range 0 p)
    <= p * p * (if o =? 0 then match f with Antidiagonal => 5 | _ => 3 end else 6 * Z.abs o)
       + p * (if o =? 0 then 17 else 0) + p * odd * (- 6 * shift f * Z.sgn o).
  Proof.
    pose proof (proj1 Hp) as Hpositive; intros o; destruct (Z.eqb_spec o 0) as [Hzero|Hnonzero].
    - rewrite (sum_eq _ (fun u => Z.abs (deviation f u))).
      + pose proof (deviations_on_middle_line f); rewrite Hzero; cbn [Z.sgn]; lia.
      + intros u _; rewrite offset_in_block; fold o; rewrite Hzero; f_equal; lia.
    - rewrite (sum_eq _ (fun u => p * Z.abs o + Z.sgn o * deviation f u)).
      + rewrite sum_add, sum_constant, sum_scale, deviations_cancel, size_range by lia.
        apply Z.eq_le_incl; ring.
      + intros u Hu%in_range; rewrite offset_in_block; now apply sign_is_kept.
  Qed.

  Theorem expansion_distance seed :
    6 * sum (distance n) (expansion p margin seed)
    <= p * p * sum (quadratic_part s) seed + p * sum (middle_part s) seed
       + p * odd * sum (off_centre_part s) seed.
  Proof.
    induction seed as [|q seed IH]; [cbn; lia|].
    unfold expansion in *; cbn [flat_map sum]; rewrite sum_app.
    enough (6 * sum (distance n) (block p margin q)
            <= p * p * quadratic_part s q + p * middle_part s q + p * odd * off_centre_part s q) by lia.
    unfold block, distance, quadratic_part, middle_part, off_centre_part, over_families.
    rewrite sum_map, !sum_add, !Z.mul_add_distr_l.
    pose proof (block_offsets Row q) as H1; pose proof (block_offsets Column q) as H2.
    pose proof (block_offsets Diagonal q) as H3; pose proof (block_offsets Antidiagonal q) as H4.
    etransitivity; [do 3 (apply Z.add_le_mono; [|eassumption]); eassumption|].
    apply Z.eq_le_incl; ring.
  Qed.

  Lemma block_distance q queen :
    In queen (block p margin q) -> p * (distance s q - 4) <= distance n queen.
  Proof.
    intros (u & <- & Hu%in_range)%in_map_iff.
    assert (Hsmall : over_families (fun f => Z.abs (deviation f u)) <= 4 * p).
    { pose proof (knight_cases p u); unfold over_families, deviation; lia. }
    assert (Htriangle : forall f, p * Z.abs (offset s f (line f q))
      <= Z.abs (offset n f (line f (block_queen p margin q u))) + Z.abs (deviation f u)).
    { intros f; rewrite offset_in_block; unfold seed_offset.
      rewrite <- (Z.abs_eq p) at 1 by lia; rewrite <- Z.abs_mul; lia. }
    pose proof (Htriangle Row) as H1; pose proof (Htriangle Column) as H2.
    pose proof (Htriangle Diagonal) as H3; pose proof (Htriangle Antidiagonal) as H4.
    revert Hsmall H1 H2 H3 H4; unfold distance, over_families; clear.
    generalize Z.abs; lia.
  Qed.
End Block.
