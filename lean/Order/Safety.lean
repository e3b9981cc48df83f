import Order.Rules
/-! Each event keeps an order valid, and a valid order has no collision. -/
namespace Order
open Classical

def Route.IsSound (floor : Floor) (route : Route) : Prop :=
  0 ≤ route.reached ∧ route.reached ≤ route.released ∧ route.released ≤ route.last ∧ isPath floor route

structure Valid (floor : Floor) (state : State) : Prop where
  sound : ∀ r ∈ state.robots, (state.routeOf r).IsSound floor
  inOrder : ∀ a ∈ state.robots, ∀ b ∈ state.robots, a ≠ b → InOrder floor (state.routeOf a) (state.routeOf b)

variable {floor : Floor} {state : State}

theorem Route.IsSound.turn_le {route : Route} (h : route.IsSound floor) {i j : Int}
    (h0 : 0 ≤ i) (hij : i ≤ j) (hj : j ≤ route.last) : (route.legAt i).turn ≤ (route.legAt j).turn := by
  obtain ⟨n, rfl⟩ := Int.le.dest hij
  induction n with
  | zero => simp
  | succ n ih =>
    have := ih (by omega) (by omega)
    have := (isPath_iff.mp h.2.2.2 (i + n) (by omega) (by omega)).2
    rw [show i + (n + 1 : Nat) = i + n + 1 by omega]; omega

theorem Route.IsSound.start_le_end {route : Route} (h : route.IsSound floor) {i : Int} {e : Bool}
    (h0 : 0 ≤ i) (h1 : endOf i e ≤ route.last) : (route.legAt i).turn ≤ (route.legAt (endOf i e)).turn :=
  h.turn_le h0 (by grind [endOf]) h1

theorem State.set_self (robot : Int) : state.set robot (state.routeOf robot) = state := by
  cases state; simp only [State.set]; congr; funext r; grind

theorem State.set_absent {robot route} (h : robot ∉ state.robots) : state.set robot route = state := by
  cases state; simp only [State.set]; congr; funext r; grind

theorem Valid.set (h : Valid floor state) {robot : Int} {route : Route}
    (sound : robot ∈ state.robots → route.IsSound floor)
    (inOrder : robot ∈ state.robots → ∀ r ∈ state.robots, r ≠ robot → InOrder floor route (state.routeOf r)) :
    Valid floor (state.set robot route) := by
  constructor
  · have := h.sound; grind [State.set]
  · intro a ha b hb hne
    have := h.inOrder a ha b hb hne
    have := fun hr hne => (inOrder hr a ha hne).symm
    have := fun hr => inOrder hr b hb
    clear inOrder; grind [State.set]

theorem Valid.request (h : Valid floor state) (robot : Int) : Valid floor (after floor state (.request robot)) := by
  simp only [after, afterRequest_eq]
  split
  case isFalse => rwa [State.set_self]
  case isTrue may =>
    obtain ⟨more, clear⟩ := mayMove_iff.mp may
    refine h.set (fun hr => ?_) fun hr r hr' hne i e j d hi hj hc => ?_
    · obtain ⟨h0, h1, _, path⟩ := h.sound robot hr
      exact ⟨h0, Int.le_add_one h1, more, path⟩
    · refine (h.inOrder robot hr r hr' hne.symm i e j d hi hj hc).imp id fun ⟨ends, ahead, first⟩ => ⟨ends, ?_, first⟩
      by_cases next : i = (state.routeOf robot).released + 1
      · subst next
        have := clear r hr' hne e j d hi.2.2 hj hc
        have := (h.sound r hr').start_le_end hj.1 ends
        omega
      · show (state.routeOf robot).released + 1 < i
        omega

theorem Valid.report (h : Valid floor state) (robot : Int) : Valid floor (after floor state (.report robot)) := by
  simp only [after, afterArrival_eq]
  split
  case isFalse => rwa [State.set_self]
  case isTrue driving =>
    refine h.set (fun hr => ?_) fun hr r hr' hne i e j d ⟨i0, i1, hi⟩ hj hc => ?_
    · obtain ⟨h0, _, rest⟩ := h.sound robot hr
      exact ⟨Int.le_add_one h0, driving, rest⟩
    · exact h.inOrder robot hr r hr' hne.symm i e j d ⟨i0, i1, Int.lt_trans (Int.lt_succ _) hi⟩ hj hc

theorem Valid.propose (h : Valid floor state) (p : Proposal) : Valid floor (after floor state (.propose p)) := by
  simp only [after]
  split
  case isFalse => exact h
  case isTrue accepted =>
    have accepted := acceptsAll_iff.mp accepted
    have kept : ∀ r ∈ (state.proposed p).robots, r ∉ p.robots →
        r ∈ state.robots ∧ (state.proposed p).routeOf r = state.routeOf r := by grind [State.proposed]
    constructor
    · intro r hr
      by_cases changed : r ∈ p.robots
      · obtain ⟨⟨keeps, path⟩, _⟩ := accepted r changed
        refine ⟨?_, ?_, (keepsReleased_iff.mp keeps).1, path⟩
        · simp [State.proposed, changed, rerouted]
        · have := fun hr => (h.sound r hr).2.1
          simp only [State.proposed, changed, rerouted, State.oldRouteOf, standing, if_true]
          split <;> simp_all
      · exact (kept r hr changed).2 ▸ h.sound r (kept r hr changed).1
    · intro a ha b hb hne
      by_cases ca : a ∈ p.robots
      · exact takesTurns_iff.mp (accepted a ca).2 b hb hne.symm
      by_cases cb : b ∈ p.robots
      · exact (takesTurns_iff.mp (accepted b cb).2 a ha hne).symm
      rw [(kept a ha ca).2, (kept b hb cb).2]
      exact h.inOrder a (kept a ha ca).1 b (kept b hb cb).1 hne

theorem Valid.step (h : Valid floor state) : ∀ event, Valid floor (after floor state event)
  | .propose p => h.propose p
  | .request robot => h.request robot
  | .report robot => h.report robot
  | .remove _ => ⟨fun r hr => h.sound r (List.mem_filter.mp hr).1,
      fun a ha b hb => h.inOrder a (List.mem_filter.mp ha).1 b (List.mem_filter.mp hb).1⟩

theorem Reachable.valid (h : Reachable floor state) : Valid floor state := by
  induction h with
  | empty => exact ⟨nofun, nofun⟩
  | step event _ ih => exact ih.step event

theorem Route.Holds.stay {route : Route} {x} (holds : route.Holds x) (h : route.IsSound floor) :
    ∃ i e, route.IsLive i e ∧ i ≤ route.released ∧ x = route.resource i e := by
  obtain ⟨h0, h1, h2, -⟩ := h
  rcases holds with hx | ⟨i, _, _, hx | hx⟩
  · exact ⟨route.reached, false, by grind [Route.IsLive, endOf], h1, hx⟩
  · exact ⟨i, true, by grind [Route.IsLive, endOf], ‹_›, hx⟩
  · exact ⟨i, false, by grind [Route.IsLive, endOf], ‹_›, hx⟩

theorem Valid.no_collision (h : Valid floor state) : ¬Collision floor state := by
  rintro ⟨a, ha, b, hb, x, y, hne, hx, hy, hc⟩
  obtain ⟨i, e, hi, _, rfl⟩ := hx.stay (h.sound a ha)
  obtain ⟨j, d, hj, _, rfl⟩ := hy.stay (h.sound b hb)
  rcases h.inOrder a ha b hb hne i e j d hi hj hc with ⟨_, _, _⟩ | ⟨_, _, _⟩ <;> omega

theorem Valid.on_track (h : Valid floor state) : ∀ robot ∈ state.robots, (state.routeOf robot).IsOnTrack floor := by
  intro robot hr
  obtain ⟨_, _, h2, path⟩ := h.sound robot hr
  exact ⟨h2, fun i _ _ => (isPath_iff.mp path i (by omega) (by omega)).1⟩

theorem keeps_released : KeepsReleased floor state := by
  intro event robot hr
  have same : (state.routeOf robot).Continues (state.routeOf robot) (state.routeOf robot).reached :=
    fun k _ h => ⟨h, rfl, fun _ => rfl⟩
  cases event with
  | remove r => simpa [after] using same
  | request r =>
    simp only [after, afterRequest_eq, State.set, Route.Continues]
    grind
  | report r =>
    simp only [after, afterArrival_eq, State.set, Route.Continues]
    grind
  | propose p =>
    simp only [after, reduceCtorEq, false_and, if_false]
    split
    case isFalse => exact same
    case isTrue accepted =>
      by_cases changed : robot ∈ p.robots
      · have keeps := (keepsReleased_iff.mp (acceptsAll_iff.mp accepted robot changed).1.1).2
        simp only [State.proposed, State.oldRouteOf, changed, hr, if_true, rerouted, Route.Continues,
          Int.zero_add] at keeps ⊢
        exact fun k h0 h1 => ⟨by omega, keeps k h0 (by omega)⟩
      · simpa [State.proposed, changed] using same
