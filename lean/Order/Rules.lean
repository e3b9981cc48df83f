import Order.Model
/-! What the generated rules say, in the form that the proofs use. -/
namespace Order
open Classical

/-- The leg whose report ends a stay. -/
def endOf (index : Int) (onEdge : Bool) : Int := if onEdge then index else index + 1

def Route.resource (route : Route) (index : Int) (onEdge : Bool) : Int :=
  if onEdge then (route.legAt index).edge else (route.legAt index).place

/-- The stay is held, or is yet to come. -/
def Route.IsLive (route : Route) (index : Int) (onEdge : Bool) : Prop :=
  0 ≤ index ∧ index ≤ route.last ∧ route.reached < endOf index onEdge

def GoesFirst (a : Route) (i : Int) (e : Bool) (b : Route) (j : Int) : Prop :=
  endOf i e ≤ a.last ∧ b.released < j ∧ (a.legAt (endOf i e)).turn < (b.legAt j).turn

def InOrder (floor : Floor) (a b : Route) : Prop :=
  ∀ i e j d, a.IsLive i e → b.IsLive j d → floor.Conflict (a.resource i e) (b.resource j d) →
    GoesFirst a i e b j ∨ GoesFirst b j d a i

/-- Each stay of `b` in conflict with the next leg of `a` starts at a higher turn. -/
def IsClear (floor : Floor) (a b : Route) : Prop :=
  ∀ e j d, a.reached < endOf (a.released + 1) e → b.IsLive j d →
    floor.Conflict (a.resource (a.released + 1) e) (b.resource j d) →
    (a.legAt (a.released + 1)).turn < (b.legAt j).turn

theorem Floor.Conflict.symm {floor : Floor} {a b} (h : floor.Conflict a b) : floor.Conflict b a :=
  h.imp Eq.symm (floor.symmetric a b)

theorem InOrder.symm {floor a b} (h : InOrder floor a b) : InOrder floor b a :=
  fun i e j d hi hj hc => (h j d i e hj hi hc.symm).symm

/-- The loops over a resource and its conflicts, as one loop over the stays of the fleet. -/
theorem everyStayNear {floor : Floor} {state : State} {x : Int} {P : Int → Int → Bool → Prop} :
    ((∀ y, floor.Lists x y → ∀ r j d, state.HasStay r j d y → P r j d) ∧ ∀ r j d, state.HasStay r j d x → P r j d) ↔
      ∀ r ∈ state.robots, ∀ j d, 0 ≤ j → j ≤ (state.routeOf r).last →
        floor.Conflict x ((state.routeOf r).resource j d) → P r j d := by
  constructor
  · rintro ⟨near, on⟩ r hr j d h0 h1 (hc | hc)
    · exact on r j d ⟨hr, h0, h1, hc⟩
    · exact near _ hc r j d ⟨hr, h0, h1, rfl⟩
  · refine fun h => ⟨?_, fun r j d ⟨hr, h0, h1, hx⟩ => h r hr j d h0 h1 (.inl hx)⟩
    rintro y hy r j d ⟨hr, h0, h1, rfl⟩
    exact h r hr j d h0 h1 (.inr hy)

theorem takesTurns_iff {floor state robot} : takesTurns floor state robot ↔
    ∀ r ∈ state.robots, r ≠ robot → InOrder floor (state.routeOf robot) (state.routeOf r) := by
  simp only [takesTurns, everyStayNear, InOrder, Route.IsLive, GoesFirst]
  constructor
  · intro h r hr hne i e j d ⟨i0, i1, hi⟩ ⟨j0, j1, hj⟩ hc
    cases e
    · have := (h i i0 i1).2 r hr j d j0 j1 hc
      clear h; grind [endOf]
    · have := (h i i0 i1).1 r hr j d j0 j1 hc
      clear h; grind [endOf]
  · refine fun h i i0 i1 => ⟨fun r hr j d j0 j1 hc => ?_, fun r hr j d j0 j1 hc => ?_⟩
    · have := fun hne hi hj => h r hr hne i true j d hi hj hc
      clear h; grind [endOf]
    · have := fun hne hi hj => h r hr hne i false j d hi hj hc
      clear h; grind [endOf]

theorem mayMove_iff {floor state robot} : mayMove floor state robot ↔
    (state.routeOf robot).released < (state.routeOf robot).last ∧
      ∀ r ∈ state.robots, r ≠ robot → IsClear floor (state.routeOf robot) (state.routeOf r) := by
  simp only [mayMove, everyStayNear, IsClear, Route.IsLive]
  refine and_congr (by omega) ⟨?_, ?_⟩
  · intro h r hr hne e j d hi ⟨j0, j1, hj⟩ hc
    cases e
    · have := h.2 r hr j d j0 j1 hc
      clear h; grind [endOf]
    · have := h.1 r hr j d j0 j1 hc
      clear h; grind [endOf]
  · refine fun h => ⟨fun r hr j d j0 j1 hc => ?_, fun r hr j d j0 j1 hc => ?_⟩
    · have := fun hne hi hj => h r hr hne true j d hi hj hc
      clear h; grind [endOf]
    · have := fun hne hi hj => h r hr hne false j d hi hj hc
      clear h; grind [endOf]

theorem isPath_iff {floor route} : isPath floor route ↔ ∀ i, 0 ≤ i → i < route.last →
    floor.Joins (route.legAt (i + 1)).edge (route.legAt i).place (route.legAt (i + 1)).place ∧
      (route.legAt i).turn < (route.legAt (i + 1)).turn :=
  forall_congr' fun i => by grind

theorem keepsReleased_iff {old route} : keepsReleased old route ↔ route.released ≤ route.last ∧
    ∀ k, 0 ≤ k → k ≤ route.released → (route.legAt k).place = (old.legAt (old.reached + k)).place ∧
      (0 < k → (route.legAt k).edge = (old.legAt (old.reached + k)).edge) :=
  and_congr Iff.rfl (forall_congr' fun k => by grind)

theorem acceptsAll_iff {floor state changed oldRouteOf} : acceptsAll floor state changed oldRouteOf ↔
    ∀ r ∈ changed, (keepsReleased (oldRouteOf r) (state.routeOf r) ∧ isPath floor (state.routeOf r)) ∧
      takesTurns floor state r :=
  Iff.rfl

theorem afterRequest_eq {floor state robot} : afterRequest floor state robot =
    if mayMove floor state robot then { state.routeOf robot with released := (state.routeOf robot).released + 1 }
    else state.routeOf robot := by
  by_cases h : mayMove floor state robot
  · rw [if_pos h]; exact congrArg (Route.mk _ _ _) (@if_pos _ (_) h _ _ _)
  · rw [if_neg h]; exact congrArg (Route.mk _ _ _) (@if_neg _ (_) h _ _ _)

theorem afterArrival_eq {route} : afterArrival route =
    if route.IsDriving then { route with reached := route.reached + 1 } else route := by
  by_cases h : route.IsDriving
  · rw [if_pos h]; exact congrArg (Route.mk _ _ · _) (if_pos (Int.not_le.mpr h))
  · rw [if_neg h]; exact congrArg (Route.mk _ _ · _) (if_neg (mt Int.not_le.mp h))
