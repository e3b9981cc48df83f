import Order.Safety
/-! The unfinished leg with the lowest turn can be driven, and each request or report that counts leaves less to do. -/
namespace Order
open Classical

variable {floor : Floor} {state : State}

theorem exists_lowest (key : Int → Int) (P : Int → Prop) : ∀ list : List Int, (∃ a ∈ list, P a) →
    ∃ a ∈ list, P a ∧ ∀ b ∈ list, P b → key a ≤ key b
  | [], h => by simp at h
  | x :: rest, h => by
    by_cases more : ∃ a ∈ rest, P a
    · obtain ⟨a, _, _, _⟩ := exists_lowest key P rest more
      by_cases lower : P x ∧ key x ≤ key a
      · exact ⟨x, by grind⟩
      · exact ⟨a, by grind⟩
    · exact ⟨x, by grind⟩

theorem Valid.driving_or_may_move (h : Valid floor state) (unfinished : Unfinished state) :
    ∃ robot ∈ state.robots, (state.routeOf robot).IsDriving ∨ mayMove floor state robot := by
  obtain ⟨robot, hr, more, lowest⟩ :=
    exists_lowest (fun r => ((state.routeOf r).legAt ((state.routeOf r).reached + 1)).turn) _ _ unfinished
  refine ⟨robot, hr, Classical.or_iff_not_imp_left.mpr fun idle => ?_⟩
  have sound := h.sound robot hr
  have idle : (state.routeOf robot).released = (state.routeOf robot).reached :=
    Int.le_antisymm (Int.not_lt.mp idle) sound.2.1
  have := sound.1
  refine mayMove_iff.mpr ⟨by omega, fun r hr' hne e j d hi hj hc => ?_⟩
  rw [idle] at hi hc ⊢
  rcases h.inOrder robot hr r hr' hne.symm _ e j d ⟨by omega, more, hi⟩ hj hc with ⟨ends, _, _⟩ | ⟨ends, _, _⟩
  · have := sound.start_le_end (by omega) ends
    omega
  · have := (h.sound r hr').turn_le (Int.le_add_one (h.sound r hr').1) hj.2.2 ends
    have := lowest r hr' (Int.lt_of_lt_of_le hj.2.2 ends)
    omega

theorem Valid.progress (h : Valid floor state) (unfinished : Unfinished state) : ∃ robot ∈ state.robots,
    (state.routeOf robot).IsDriving ∨ ((after floor state (.request robot)).routeOf robot).IsDriving := by
  obtain ⟨robot, hr, can⟩ := h.driving_or_may_move unfinished
  refine ⟨robot, hr, can.imp_right fun may => ?_⟩
  have := (h.sound robot hr).2.1
  simp only [after, afterRequest_eq, State.set, may, hr, Route.IsDriving, and_self, if_true]
  omega

/-- The releases and reports that are left, and one for the robot's removal. -/
def Route.work (route : Route) : Nat :=
  (route.last - route.released).toNat + (route.last - route.reached).toNat + 1

def State.work (state : State) : Nat := (state.robots.map fun r => (state.routeOf r).work).sum

theorem sum_lt {f g : Int → Nat} (le : ∀ r, f r ≤ g r) {robot : Int} (lt : f robot < g robot) (list : List Int) :
    (list.map f).sum + (if robot ∈ list then 1 else 0) ≤ (list.map g).sum := by
  induction list with
  | nil => simp
  | cons x rest ih => have := le x; grind

theorem State.work_set {robot : Int} {route : Route} (less : robot ∈ state.robots → route.work < (state.routeOf robot).work) :
    state.set robot route = state ∨ (state.set robot route).work < state.work := by
  by_cases hr : robot ∈ state.robots
  · have := sum_lt (f := fun r => ((state.set robot route).routeOf r).work) (g := fun r => (state.routeOf r).work)
      (robot := robot) (by grind [State.set]) (by grind [State.set]) state.robots
    rw [if_pos hr] at this
    exact .inr this
  · exact .inl (State.set_absent hr)

theorem sum_filter {f : Int → Nat} (positive : ∀ r, 0 < f r) (keep : Int → Bool) (list : List Int) :
    list.filter keep = list ∨ ((list.filter keep).map f).sum < (list.map f).sum := by
  induction list with
  | nil => simp
  | cons x rest ih => have := positive x; grind

theorem Valid.same_or_less (h : Valid floor state) : ∀ event, (∀ p, event ≠ .propose p) →
    after floor state event = state ∨ (after floor state event).work < state.work
  | .propose p, no => absurd rfl (no p)
  | .request robot, _ => by
    simp only [after, afterRequest_eq]
    split
    · have := (mayMove_iff.mp ‹_›).1
      exact State.work_set fun _ => by simp only [Route.work]; omega
    · exact .inl (State.set_self robot)
  | .report robot, _ => by
    simp only [after, afterArrival_eq]
    split
    · refine State.work_set fun hr => ?_
      have := (h.sound robot hr).2.2.1
      simp only [Route.work, Route.IsDriving] at *; omega
    · exact .inl (State.set_self robot)
  | .remove robot, _ =>
    (sum_filter (fun _ => Nat.succ_pos _) _ state.robots).imp_left (congrArg (State.mk · state.routeOf))

theorem Valid.some_event_counts (h : Valid floor state) (unfinished : Unfinished state) : ∃ robot ∈ state.robots,
    after floor state (.request robot) ≠ state ∨ after floor state (.report robot) ≠ state := by
  obtain ⟨robot, hr, can⟩ := h.progress unfinished
  refine ⟨robot, hr, ?_⟩
  by_cases driving : (state.routeOf robot).IsDriving
  · refine .inr fun same => ?_
    have := congrArg (fun it => (it.routeOf robot).reached) same
    simp only [after, afterArrival_eq, State.set, driving, hr, and_self, if_true] at this
    omega
  · exact .inl fun same => driving (same ▸ can.resolve_left driving)

theorem Valid.routes_end (h : Valid floor state) {events} (fair : IsFair state.robots events) :
    ∃ n, ∀ m ≥ n, ¬Unfinished (run floor state events m) := by
  have valid : ∀ n, Valid floor (run floor state events n) := fun n => by
    induction n with
    | zero => exact h
    | succ n ih => exact ih.step _
  have known : ∀ n, ∀ r ∈ (run floor state events n).robots, r ∈ state.robots := fun n => by
    induction n with
    | zero => exact fun _ => id
    | succ n ih =>
      have := fair.1 n
      cases he : events n <;> grind [run, after, State.set]
  -- There is less and less to do, so from some step on nothing changes.
  have settles : ∀ w n, (run floor state events n).work = w →
      ∃ n, ∀ d, run floor state events (n + d) = run floor state events n := fun w => by
    induction w using Nat.strongRecOn with
    | ind w ih =>
      intro n hw
      by_cases less : ∃ k, (run floor state events k).work < w
      · exact less.elim fun k hk => ih _ hk k rfl
      · refine ⟨n, fun d => ?_⟩
        induction d with
        | zero => rfl
        | succ d same =>
          rcases (valid (n + d)).same_or_less _ (fair.1 (n + d)) with step | step
          · exact step.trans same
          · exact absurd ⟨n + d + 1, Nat.lt_of_lt_of_eq step (same ▸ hw)⟩ less
  obtain ⟨n, same⟩ := settles _ 0 rfl
  have same : ∀ m ≥ n, run floor state events m = run floor state events n := fun m hm =>
    (Nat.le.dest hm).elim fun d hd => hd ▸ same d
  have idle : ∀ event, (∃ m ≥ n, events m = event) →
      after floor (run floor state events n) event = run floor state events n := by
    rintro _ ⟨m, hm, rfl⟩
    have := same (m + 1) (by omega)
    rwa [run, same m hm] at this
  refine ⟨n, fun m hm unfinished => ?_⟩
  obtain ⟨robot, hr, counts⟩ := (valid n).some_event_counts (same m hm ▸ unfinished)
  have ⟨asks, reports⟩ := fair.2 robot (known n robot hr) n
  exact counts.elim (· (idle _ asks)) (· (idle _ reports))
