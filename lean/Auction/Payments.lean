import Auction.Operations
import Auction.Rebates

/-! The argument for VCG. An owner ends with the worth of the chosen set, less a sum that its bids do not change. -/
namespace Auction

variable {a : Bidding}

theorem Bidding.Valid.set (valid : a.Valid) (k : Nat) :
    (item a.sets k).Nodup ∧ ∀ i ∈ item a.sets k, i < a.owners.length := by
  by_cases h : k < a.sets.length
  · exact valid.sets _ (item_mem h)
  · simp [item, h, default]

/-- The set that moves if the bids are `bids`, and what `o` then gains and is charged. -/
theorem chosen (valid : a.Valid) (o : Owner) (bids : List Int) (length : bids.length = a.owners.length) :
    ∃ k, IsBest a.sets bids (a.sets.length - 1) k ∧
      let others values := sumOver (item a.sets k) (item (silence values (placesOf a.owners o)))
      Bidding.gain { a with bids } o a.bids = sumOver (item a.sets k) (item a.bids) - others a.bids ∧
      Bidding.due { a with bids } o = bestWorth a.sets (silence bids (placesOf a.owners o)) - others bids := by
  obtain ⟨k, best, go⟩ := bestOf_spec a.sets bids a.ids
  have ⟨nodup, inside⟩ := valid.set k
  refine ⟨k, best, ?_, ?_⟩
  · simp only [Bidding.gain, Bidding.outcome, settle, allocate, go, length]
    rw [sumOver_congr (g := fun i => if i ∈ item a.sets k then item a.bids i else 0),
      sumOver_inter nodup_placesOf nodup]
    · refine (show ∀ x y z : Int, x + z = y → x = y - z by omega) _ _ _ ?_
      rw [← sumOver_add]
      refine sumOver_congr fun i hi => ?_
      rw [silence_eq, item_map_range (valid.lengths.2 ▸ inside i hi)]
      grind
    · intro i hi
      simp [moversOf, item_map_range (mem_placesOf.1 hi).1]
  · simp only [Bidding.due, pay, allocate, go, length, worth_moversOf nodup inside]

theorem due_bounds (valid : a.Valid) (o : Owner) : 0 ≤ a.due o ∧ a.due o ≤ a.gain o a.bids := by
  obtain ⟨k, best, gain, due⟩ := chosen valid o a.bids valid.lengths.2
  obtain ⟨j, bestWithout, without⟩ := bestWorth_spec a.sets (silence a.bids (placesOf a.owners o))
  have : sumOver (item a.sets j) (item (silence a.bids (placesOf a.owners o)))
      ≤ sumOver (item a.sets j) (item a.bids) := sumOver_le fun i hi => by
    have inside : i < a.bids.length := valid.lengths.2 ▸ (valid.set j).2 i hi
    have := valid.bids _ (item_mem inside)
    rw [silence_eq, item_map_range inside]
    grind
  have := best.2 j bestWithout.1
  have := bestWithout.2 k best.1
  change a.gain o a.bids = _ at gain
  change a.due o = _ at due
  dsimp only at gain due
  omega

theorem revenue_nonneg (valid : a.Valid) : 0 ≤ a.revenue := by
  rw [Bidding.revenue, pay_eq valid.lengths.1, ← sumOver]
  refine Int.le_trans (Int.le_of_eq sumOver_zero.symm) (sumOver_le fun i _ => ?_)
  split
  · exact (due_bounds valid _).1
  · exact Int.le_refl 0

theorem payment_bounds (valid : a.Valid) (bids : o ∈ a.owners) :
    0 ≤ a.payment o ∧ a.payment o ≤ a.gain o a.bids :=
  payment_eq valid.lengths.1 valid.ids bids ▸ due_bounds valid o

theorem rational (valid : a.Valid) (bids : o ∈ a.owners) :
    a.payment o ≤ a.gain o a.bids ∧
      ((∀ i ∈ placesOf a.owners o, item a.outcome.go i = false) → a.payment o = 0) := by
  have bounds := payment_bounds valid bids
  refine ⟨bounds.2, fun stands => ?_⟩
  have : a.gain o a.bids = 0 := (sumOver_congr (by grind)).trans sumOver_zero
  omega

theorem no_lie_gains {c : Context} (valid : a.Valid) (step : (c.step [a]).Valid) (bids : o ∈ a.owners)
    (length : lie.length = a.bids.length) (others : ∀ i ∉ placesOf a.owners o, item lie i = item a.bids i) :
    payoff c a o lie ≤ payoff c a o a.bids := by
  have same : silence lie (placesOf a.owners o) = silence a.bids (placesOf a.owners o) := by
    rw [silence_eq, silence_eq, length]
    exact List.map_congr_left (by grind)
  have rebates (b) : c.rebates [{ a with bids := b }] o = c.rebates [] o := by
    refine no_rebate ?_ bids
    simp only [Step.Valid, Context.step, List.forall_mem_append, List.forall_mem_singleton] at step ⊢
    exact step
  have payment (b) := payment_eq (a := { a with bids := b }) valid.lengths.1 valid.ids bids
  obtain ⟨k, best, gain, due⟩ := chosen valid o a.bids valid.lengths.2
  obtain ⟨j, bestByLie, gainByLie, dueByLie⟩ := chosen valid o lie (length.trans valid.lengths.2)
  have := best.2 j bestByLie.1
  simp only [payoff, rebates, payment, gain, due, gainByLie, dueByLie, same]
  omega

theorem no_bid_gains {c : Context} (valid : a.Valid) (step : (c.step [a]).Valid) (inside : i < a.owners.length) :
    payoff c a (item a.owners i) (a.bids.set i bid) ≤ payoff c a (item a.owners i) a.bids :=
  no_lie_gains valid step (item_mem inside) (by simp) fun j other => by
    have : i ≠ j := fun h => other (h ▸ mem_placesOf.2 ⟨inside, rfl⟩)
    simp [item, this]

end Auction
