import Auction.Model

/-! Sums, and the loops that fill a list. -/
namespace Auction

@[simp] theorem sumOver_nil {f : α → Int} : sumOver [] f = 0 := rfl

@[simp] theorem sumOver_cons {f : α → Int} : sumOver (x :: l) f = f x + sumOver l f := by simp [sumOver]

@[simp] theorem sumOver_append {f : α → Int} : sumOver (l ++ m) f = sumOver l f + sumOver m f := by
  simp [sumOver]

@[simp] theorem sumOver_zero {l : List α} : sumOver l (fun _ => 0) = 0 := by induction l <;> simp [*]

theorem sumOver_add {f g : α → Int} : sumOver l (fun x => f x + g x) = sumOver l f + sumOver l g := by
  induction l <;> simp [*]; omega

theorem sumOver_le {f g : α → Int} (h : ∀ x ∈ l, f x ≤ g x) : sumOver l f ≤ sumOver l g := by
  induction l with
  | nil => simp
  | cons x l ih => simp only [sumOver_cons]; grind

theorem sumOver_congr {f g : α → Int} (h : ∀ x ∈ l, f x = g x) : sumOver l f = sumOver l g :=
  congrArg List.sum (List.map_congr_left h)

theorem sumOver_comm {f : α → β → Int} :
    sumOver l (fun x => sumOver m (f x)) = sumOver m fun y => sumOver l (f · y) := by
  induction l <;> simp [*, sumOver_add]

theorem sumOver_single [DecidableEq α] {l : List α} {f : α → Int} (h : l.Nodup) :
    sumOver l (fun i => if i = x then f i else 0) = if x ∈ l then f x else 0 := by
  induction l with
  | nil => simp
  | cons y l ih => simp only [sumOver_cons]; grind

theorem sumOver_inter {l m : List Nat} {f : Nat → Int} (hl : l.Nodup) (hm : m.Nodup) :
    sumOver l (fun i => if i ∈ m then f i else 0) = sumOver m fun i => if i ∈ l then f i else 0 := by
  rw [← sumOver_congr fun x _ => sumOver_single (x := x) (f := f) hm, sumOver_comm]
  refine sumOver_congr fun y _ => ?_
  rw [← sumOver_single hl]
  exact sumOver_congr (by grind)

theorem item_eq [Inhabited α] {l : List α} (h : i < l.length) : item l i = l[i] := by simp [item, h]

theorem item_mem [Inhabited α] {l : List α} (h : i < l.length) : item l i ∈ l := by simp [item_eq h]

theorem item_map_range [Inhabited α] {f : Nat → α} (h : i < n) : item ((List.range n).map f) i = f i := by
  simp [item, h]

theorem eq_map_range [Inhabited α] {l : List α} {f : Nat → α} (hn : l.length = n) (h : ∀ i < n, item l i = f i) :
    l = (List.range n).map f :=
  List.ext_getElem (by simpa) fun i hi _ => by simp [← h i (by omega), item_eq hi]

theorem sumOver_items [Inhabited α] {l : List α} (f : α → Int) :
    sumOver (List.range l.length) (fun i => f (item l i)) = sumOver l f := by
  conv => rhs; rw [eq_map_range (l := l) rfl fun _ _ => rfl]
  simp [sumOver, Function.comp_def]

theorem fold_induction (P : Nat → α → Prop) (start : P 0 s) (next : ∀ i < n, ∀ t, P i t → P (i + 1) (step t i)) :
    P n (fold n s step) := by
  induction n with
  | zero => exact start
  | succ n ih => exact next n (by omega) _ (ih fun i hi => next i (by omega))

theorem fold_add {f : Nat → Int} : fold n 0 (fun s i => s + f i) = sumOver (List.range n) f := by
  induction n <;> simp [fold, List.range_succ, *]

theorem fold_and {f : Nat → Bool} : fold n true (fun s i => s && f i) = true ↔ ∀ i < n, f i := by
  induction n <;> simp [fold, *]; grind

theorem fold_fill [Inhabited α] {f : Nat → α} :
    fold n (List.replicate n d) (fun s i => s.set i (f i)) = (List.range n).map f := by
  suffices h : _ ∧ _ from eq_map_range h.1 h.2
  apply fold_induction fun k (l : List α) => l.length = n ∧ ∀ i < k, item l i = f i
  · simp
  · grind [item]

theorem foldl_set {f g : Nat → α} {places : List Nat} :
    places.foldl (fun s i => s.set i (f i)) ((List.range n).map g)
      = (List.range n).map fun i => if i ∈ places then f i else g i := by
  induction places generalizing g with
  | nil => simp
  | cons x rest ih =>
    have : ((List.range n).map g).set x (f x) = (List.range n).map fun i => if i = x then f i else g i :=
      List.ext_getElem (by simp) (by grind)
    rw [List.foldl_cons, this, ih]
    exact List.map_congr_left (by grind)

theorem mem_placesOf : i ∈ placesOf owners o ↔ i < owners.length ∧ item owners i = o := by simp [placesOf]

theorem nodup_placesOf : (placesOf owners o).Nodup := List.nodup_range.filter _

end Auction
