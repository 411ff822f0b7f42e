(** One seed serves all boards from some size on: take the next expansion, and drop what is too many. *)

From Coq Require Import Lia.
From Queens Require Import Statement Central Expansion Seeds Steps.

Lemma next_factor s k : 0 < s -> 0 < k -> exists p, factor p /\ k <= s * p <= k + 4 * s.
Proof.
  intros Hs Hk.
  assert (exists q, 0 <= q /\ s * q <= k < s * (q + 1)) as (q & Hq & Hnear).
  { exists (k / s); split; [apply Z.div_pos; lia | Z.div_mod_to_equations; lia]. }
  assert (exists p, factor p /\ q + 1 <= p <= q + 4) as (p & Hp & Hclose).
  { clear - Hq; exists (if q mod 6 =? 0 then q + 1 else if q mod 6 =? 5 then q + 2 else q + 5 - q mod 6).
    unfold factor; destruct (Z.eqb_spec (q mod 6) 0), (Z.eqb_spec (q mod 6) 5); Z.div_mod_to_equations; lia. }
  exists p; split; [exact Hp | nia].
Qed.

(** At least the side squared times the cost of k queens, whichever the next factor is. *)
Definition worst_cost (seed : summary) (k : Z) : Z :=
  let s := side seed in
  let drop := quadratic seed - 6 * s * farthest seed in
  4 * k * (k * quadratic seed
           + 4 * s * (Z.max 0 (quadratic seed + drop) + Z.max 0 drop) + 2 * s * Z.max 0 (linear seed)).

Lemma worst_cost_is_enough seed p k : let s := side seed in
  0 < s -> 4 * s <= k -> k <= s * p <= k + 4 * s -> s * s * cost seed p k <= worst_cost seed k.
Proof.
  unfold cost, worst_cost; set (s := side seed); set (drop := _ - 6 * s * _); cbv zeta.
  intros Hs Hk Hp; set (r := s * p - k).
  assert (Hr : 0 <= r <= 4 * s) by lia.
  assert (Hmax : forall c x y, 0 <= x <= y -> x * c <= y * Z.max 0 c) by (clear; nia).
  pose proof (Hmax (quadratic seed + drop) (k * r) (k * (4 * s)) ltac:(clearbody r; nia)) as Hmixed.
  pose proof (Hmax drop (r * r) (k * (4 * s)) ltac:(clearbody r; nia)) as Hsquare.
  pose proof (Hmax (linear seed) (s * (k + r)) (s * (2 * k)) ltac:(clearbody r; nia)) as Hlinear.
  revert Hmixed Hsquare Hlinear; clear; generalize (Z.max 0); subst r drop; lia.
Qed.

Section Tail.
  Variables (t : bound) (seed : summary).

  (** The room less the cost of k queens, scaled, on the largest board that is allowed only k. *)
  Definition slack (k : Z) : Z :=
    let n := den t * (k + 1 - spare t) in
    6 * side seed * side seed * (6 * n * k * num t - n * n + num t * num t * (3 * k * k - 16))
    - num t * num t * worst_cost seed k.

  (** The slack is a quadratic in k. Its value and differences at one k show that it stays positive. *)
  Definition serves_from (first : Z) : bool :=
    let k := allowed t first in
    (0 <? side seed) && (4 * side seed * side seed <=? k) && (3 * num t <=? den t)
    && (3 * (num t * first + den t * spare t) <=? den t * first)
    && (0 <? slack k) && (slack k <=? slack (k + 1))
    && (2 * slack (k + 1) <=? slack k + slack (k + 2)).

  Lemma slack_stays_positive k later : k <= later -> 0 < slack k <= slack (k + 1) ->
    2 * slack (k + 1) <= slack k + slack (k + 2) -> 0 < slack later.
  Proof.
    intros Hlater Hvalue Hconvex.
    assert (Hnewton : 2 * slack later = 2 * slack k + 2 * (later - k) * (slack (k + 1) - slack k)
      + (later - k) * (later - k - 1) * (slack k + slack (k + 2) - 2 * slack (k + 1)))
      by (unfold slack, worst_cost; ring).
    assert (0 <= (later - k) * (later - k - 1)) by (clear - Hlater; destruct (Z.eq_dec later k); nia).
    nia.
  Qed.

  Lemma slack_gives_room n k : 0 < num t -> 3 * k <= n -> num t * n <= den t * (k + 1 - spare t) ->
    0 < slack k -> worst_cost seed k < side seed * side seed * (6 * room n k).
  Proof.
    unfold slack, room; generalize (den t * (k + 1 - spare t)) as top, (worst_cost seed k) as c.
    intros top c Hnum Hk Htop Hslack.
    assert (Hfalls : 0 <= side seed * side seed * ((top - num t * n) * (top + num t * n - 6 * k * num t))).
    { apply Z.mul_nonneg_nonneg; [apply Z.square_nonneg|]; clear Hslack; apply Z.mul_nonneg_nonneg; nia. }
    apply (Z.mul_lt_mono_pos_l (num t * num t)); [clear - Hnum; nia | lia].
  Qed.

  Theorem serves_from_sound first n : 0 < num t -> 0 < den t -> valid seed ->
    serves_from first = true -> first <= n -> blocked t n.
  Proof.
    unfold serves_from; rewrite !Bool.andb_true_iff, !Z.leb_le, !Z.ltb_lt.
    intros Hnum Hden Hseed ((((((Hs & Hlarge) & Hthird) & Hfirst) & Hvalue) & Hrises) & Hconvex) Hn.
    set (k := allowed t n).
    assert (Hk : allowed t first <= k).
    { apply Z.add_le_mono_r, Z.div_le_mono, Z.mul_le_mono_nonneg_l; lia. }
    pose proof (slack_stays_positive _ k Hk (conj Hvalue Hrises) Hconvex) as Hslack.
    clear Hvalue Hrises Hconvex.
    assert (den t * (k - spare t) <= num t * n <= den t * (k + 1 - spare t)) as [Hbelow Habove].
    { subst k; unfold allowed; clear - Hden; Z.div_mod_to_equations; lia. }
    assert (Hsparse : 3 * k <= n).
    { assert (0 <= (den t - 3 * num t) * (n - first)) by (apply Z.mul_nonneg_nonneg; lia).
      apply (Z.mul_le_mono_pos_l _ _ (den t)); lia. }
    assert (Hmany : 4 * side seed <= k) by (clear - Hs Hlarge Hk; nia).
    destruct (next_factor (side seed) k) as (p & Hp & Hnear); try lia.
    assert (4 * side seed <= p) by (apply (Z.mul_le_mono_pos_l _ _ (side seed)); lia).
    destruct (Hseed p n k Hp) as (queens & Hblocks & Hsize); try lia.
    - apply (Z.mul_lt_mono_pos_l (side seed * side seed)); [clear - Hs; nia|].
      eapply Z.le_lt_trans; [apply worst_cost_is_enough | apply slack_gives_room]; auto.
    - exists queens; split; [exact Hblocks | lia].
  Qed.
End Tail.
