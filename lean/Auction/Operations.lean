import Auction.Lists

/-! What the kernel's list operations and `settle` compute. -/
namespace Auction

def moversOf (n : Nat) (set : List Nat) : List Bool := (List.range n).map fun i => decide (i ∈ set)

/-- Set `k` has the highest sum. An empty list of sets counts as the empty set alone. -/
def IsBest (sets : List (List Nat)) (bids : List Int) (last k : Nat) : Prop :=
  k ≤ last ∧ ∀ j ≤ last, sumOver (item sets j) (item bids) ≤ sumOver (item sets k) (item bids)

theorem silence_eq :
    silence bids group = (List.range bids.length).map fun i => if i ∈ group then 0 else item bids i := by
  rw [silence, fold_fill, foldl_set]

theorem worth_moversOf {set : List Nat} (nodup : set.Nodup) (inside : ∀ i ∈ set, i < n) :
    worth (moversOf n set) bids = sumOver set (item bids) := by
  rw [worth, fold_add, moversOf, List.length_map, List.length_range,
    sumOver_congr (g := fun i => if i ∈ set then item bids i else 0), sumOver_inter List.nodup_range nodup]
  · exact sumOver_congr (by grind)
  · intro i hi
    simp [item_map_range (List.mem_range.1 hi)]

theorem bestWorth_spec (sets bids) :
    ∃ k, IsBest sets bids (sets.length - 1) k ∧ bestWorth sets bids = sumOver (item sets k) (item bids) := by
  simp only [bestWorth, fold_add, sumOver_items (item bids)]
  apply fold_induction fun last best => ∃ k, IsBest sets bids last k ∧ best = sumOver (item sets k) (item bids)
  · exact ⟨0, by simp [IsBest], rfl⟩
  · rintro i - _ ⟨k, best, rfl⟩
    split
    · exact ⟨k, by grind [IsBest], rfl⟩
    · exact ⟨i + 1, by grind [IsBest], rfl⟩

/-- It holds however ties are broken. -/
theorem bestOf_spec (sets bids ids) :
    ∃ k, IsBest sets bids (sets.length - 1) k ∧ bestOf sets bids ids = moversOf bids.length (item sets k) := by
  have marks (set : List Nat) :
      set.foldl (fun s i => s.set i true) ((List.range bids.length).map fun _ => false)
        = moversOf bids.length set := by
    rw [foldl_set]; simp [moversOf]
  have copy (set other : List Nat) :
      (List.range (moversOf bids.length other).length).map (fun i => item (moversOf bids.length set) i)
        = moversOf bids.length set :=
    (eq_map_range (by simp [moversOf]) fun _ _ => rfl).symm
  let P (last : Nat) (best : List Bool × Int) := ∃ k, IsBest sets bids last k ∧
    best = (moversOf bids.length (item sets k), sumOver (item sets k) (item bids))
  have first {best} : P (sets.length - 1) best →
      ∃ k, IsBest sets bids (sets.length - 1) k ∧ best.1 = moversOf bids.length (item sets k) :=
    fun ⟨k, isBest, same⟩ => ⟨k, isBest, by rw [same]⟩
  simp only [bestOf, fold_add, sumOver_items (item bids), fold_fill, marks]
  refine first (fold_induction P ⟨0, by simp [IsBest], rfl⟩ ?_)
  rintro i - _ ⟨k, best, rfl⟩
  dsimp only
  generalize fold ids.length (false, (0 : Int), false) _ = tie
  split
  next wins => exact ⟨i + 1, by grind [IsBest], by simp only [wins]; simp [copy]⟩
  next loses => exact ⟨k, by grind [IsBest], by simp only [loses]; simp [copy]⟩

/-- What the kernel charges the bidders of `o`. -/
def Bidding.due (a : Bidding) (o : Owner) : Int :=
  pay a.sets a.bids a.ids (allocate a.sets a.bids a.ids) (placesOf a.owners o)

theorem foldl_agents {f : List Nat → Nat → Int} {g : Nat → Int} {some : List Owner} :
    (some.map (placesOf owners)).foldl (fun s payer => payer.foldl (fun s i => s.set i (f payer i)) s)
        ((List.range owners.length).map g)
      = (List.range owners.length).map fun i =>
        if item owners i ∈ some then f (placesOf owners (item owners i)) i else g i := by
  induction some generalizing g with
  | nil => simp
  | cons o rest ih =>
    rw [List.map_cons, List.foldl_cons, foldl_set, ih]
    exact List.map_congr_left (by grind [mem_placesOf])

/-- An owner's payment is listed on its lowest id. -/
theorem pay_eq {a : Bidding} (lengths : a.ids.length = a.owners.length) :
    a.outcome.pay = (List.range a.owners.length).map fun i =>
      if ∀ j ∈ placesOf a.owners (item a.owners i), item a.ids i ≤ item a.ids j
      then a.due (item a.owners i) else 0 := by
  have blank : List.replicate a.ids.length (default : Int) = (List.range a.owners.length).map fun _ => 0 :=
    List.ext_getElem (by simpa) (by simp)
  simp only [Bidding.outcome, settle, agentsOf, blank]
  rw [foldl_agents]
  refine List.map_congr_left fun i hi => ?_
  rw [if_pos (List.mem_eraseDups.2 (item_mem (List.mem_range.1 hi)))]
  refine ite_congr (propext ?_) (fun _ => rfl) (fun _ => rfl)
  rw [fold_and, List.forall_mem_iff_forall_getElem]
  exact forall_congr' fun j => forall_congr' fun hj => by simp [item_eq hj]

theorem exists_lowest (f : Nat → Int) : ∀ l : List Nat, l ≠ [] → ∃ i ∈ l, ∀ j ∈ l, f i ≤ f j
  | [x], _ => ⟨x, by simp⟩
  | x :: y :: rest, _ => by
    obtain ⟨i, _, _⟩ := exists_lowest f (y :: rest) (by simp)
    by_cases f x ≤ f i
    · exact ⟨x, by grind⟩
    · exact ⟨i, by grind⟩

theorem payment_eq {a : Bidding} (lengths : a.ids.length = a.owners.length) (ids : a.ids.Nodup)
    (bids : o ∈ a.owners) : a.payment o = a.due o := by
  obtain ⟨first, inside, owned⟩ := List.getElem_of_mem bids
  obtain ⟨low, own, lowest⟩ := exists_lowest (item a.ids) (placesOf a.owners o)
    (List.ne_nil_of_mem (mem_placesOf.2 ⟨inside, by rw [item_eq inside, owned]⟩))
  rw [Bidding.payment, sumOver_congr (g := fun i => if i = low then a.due o else 0),
    sumOver_single nodup_placesOf, if_pos own]
  intro i hi
  have ⟨inside, owned⟩ := mem_placesOf.1 hi
  have unique : item a.ids i = item a.ids low → i = low :=
    (List.getD_inj (by omega) (by have := mem_placesOf.1 own; omega) ids).1
  rw [pay_eq lengths, item_map_range inside, owned]
  refine ite_congr (propext ⟨fun h => unique ?_, fun h => h ▸ lowest⟩) (fun _ => rfl) (fun _ => rfl)
  exact Int.le_antisymm (h low own) (lowest i hi)

end Auction
