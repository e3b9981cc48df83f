import Auction.Lists

/-! Each auction's revenue is shared or held by itself, so the books of a run are sums over its auctions. -/
namespace Auction

def outsiders (fleet : List Owner) (a : Bidding) : Int := fleet.length - fleet.countP (· ∈ a.owners)

def share (fleet : List Owner) (a : Bidding) : Int :=
  if outsiders fleet a > 0 then a.revenue / outsiders fleet a else 0

def remainder (fleet : List Owner) (a : Bidding) : Int :=
  if outsiders fleet a > 0 then a.revenue - share fleet a * outsiders fleet a else 0

def kept (fleet : List Owner) (a : Bidding) : Int := if outsiders fleet a > 0 then 0 else a.revenue

def rebate (fleet : List Owner) (robot : Nat) (a : Bidding) : Int :=
  (if item fleet robot ∈ a.owners then 0 else share fleet a)
    + if robot = a.remainderTo then remainder fleet a else 0

/-- What one auction gives to the robots of the owners that `counts` accepts. -/
def rebateTo (counts : Owner → Bool) (fleet : List Owner) (a : Bidding) : Int :=
  sumOver (List.range fleet.length) fun robot => if counts (item fleet robot) then rebate fleet robot a else 0

theorem outsiders_pos : outsiders fleet a > 0 ↔ ∃ o ∈ fleet, o ∉ a.owners := by
  have := List.countP_le_length (p := (· ∈ a.owners)) (l := fleet)
  have := List.countP_eq_length (p := (· ∈ a.owners)) (l := fleet)
  unfold outsiders
  grind

theorem book_eq {books : Books} (h : books.fleet = fleet.length) :
    book fleet books a = ⟨⟨fleet.length, books.everyone + share fleet a, share fleet a,
      books.held + kept fleet a⟩, remainder fleet a⟩ := by
  simp only [book, bookRevenue, h, share, kept, remainder, outsiders]
  grind

theorem credit_eq {books : Books} (h : books.fleet = fleet.length) :
    credit fleet robot books auctions = books.everyone + sumOver auctions (rebate fleet robot) := by
  induction auctions generalizing books with
  | nil => simp [credit]
  | cons a rest ih =>
    simp only [credit, book_eq h, sumOver_cons]
    rw [ih rfl, rebate]
    grind

theorem Step.heldAfter_eq {s : Step} : s.heldAfter held = held + sumOver s.auctions (kept s.fleet) := by
  suffices h : ∀ books : Books, books.fleet = s.fleet.length →
      (s.auctions.foldl (fun books a => (book s.fleet books a).toBooks) books).held
        = books.held + sumOver s.auctions (kept s.fleet) from h _ rfl
  induction s.auctions with
  | nil => simp
  | cons a rest ih =>
    intro books h
    rw [List.foldl_cons, book_eq h, ih _ rfl, sumOver_cons, Int.add_assoc]

theorem heldAfter_eq : heldAfter held run = held + sumOver run fun s => sumOver s.auctions (kept s.fleet) := by
  unfold heldAfter
  induction run generalizing held with
  | nil => simp
  | cons s rest ih => rw [List.foldl_cons, ih, Step.heldAfter_eq, sumOver_cons, Int.add_assoc]

theorem rebated_eq :
    rebated counts held run = sumOver run fun s => sumOver s.auctions (rebateTo counts s.fleet) := by
  induction run generalizing held with
  | nil => rfl
  | cons s rest ih =>
    rw [rebated, ih, sumOver_cons]
    congr 1
    unfold rebateTo
    rw [sumOver_comm]
    refine sumOver_congr fun robot _ => ?_
    rw [credit_eq rfl]
    split <;> simp [startStep]

theorem sum_shares (fleet : List Owner) (a : Bidding) (each : Int) :
    sumOver fleet (fun o => if o ∈ a.owners then 0 else each) = each * outsiders fleet a := by
  unfold outsiders
  induction fleet with
  | nil => simp
  | cons o rest ih =>
    by_cases h : o ∈ a.owners <;> simp [ih, h, Int.mul_sub, Int.mul_add] <;> omega

theorem revenue_eq {s : Step} (valid : s.Valid) (h : a ∈ s.auctions) :
    a.revenue = rebateTo (fun _ => true) s.fleet a + kept s.fleet a := by
  have := fun pos => (valid a h (outsiders_pos.1 pos)).1
  simp only [rebateTo, if_true, rebate, sumOver_add]
  rw [sumOver_items fun o => if o ∈ a.owners then 0 else share s.fleet a, sum_shares,
    sumOver_single List.nodup_range]
  grind [kept, remainder, share]

theorem books_balance (valid : ∀ s ∈ run, s.Valid) :
    held + paid run = rebated (fun _ => true) held run + heldAfter held run := by
  have := sumOver_congr fun s hs => sumOver_congr fun a ha => revenue_eq (a := a) (valid s hs) ha
  simp only [sumOver_add] at this
  rw [rebated_eq, heldAfter_eq, paid]
  grind

theorem held_grows : heldAfter held run = held + sumOver run fun s =>
    sumOver s.auctions fun a => if ∀ o ∈ s.fleet, o ∈ a.owners then a.revenue else 0 := by
  rw [heldAfter_eq]
  congr 1
  exact sumOver_congr fun s _ => sumOver_congr fun a _ => by
    have := outsiders_pos (fleet := s.fleet) (a := a)
    grind [kept]

theorem no_rebate {c : Context} (valid : (c.step [a]).Valid) (bids : o ∈ a.owners) :
    c.rebates [a] o = c.rebates [] o := by
  have : item c.fleet a.remainderTo ∈ a.owners → remainder c.fleet a = 0 := fun excluded =>
    if_neg fun pos => (valid a (by simp [Context.step]) (outsiders_pos.1 pos)).2 excluded
  have : rebateTo (· = o) c.fleet a = 0 :=
    (sumOver_congr (by grind [rebate])).trans sumOver_zero
  simp [Context.rebates, rebated_eq, Context.step, this]

end Auction
