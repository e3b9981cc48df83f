import Order.Progress
/-! Robot 1 leaves place 1 for place 2, and robot 0 follows it from place 0 to place 1. -/
namespace Order
open Classical

/-- Edge `10 + k` leads from place `k` to the next. -/
def line : Floor := ⟨fun edge source target => edge = 10 + source ∧ target = source + 1, fun _ _ => False, nofun⟩

def follow : Proposal :=
  ⟨[0, 1], fun robot i => ⟨9 + robot + i, robot + i, (2 - robot) * i⟩, fun _ => 1⟩

def queue : State := ⟨[0, 1], fun robot => ⟨follow.legAt robot, 1, 0, 0⟩⟩

def inRotation (n : Nat) : Event :=
  if n % 4 < 2 then .request (n % 2 : Nat) else .report (n % 2 : Nat)

theorem queue_proposed : State.proposed ⟨[], queue.routeOf⟩ follow = queue := by
  simp [State.proposed, State.oldRouteOf, rerouted, standing, queue, follow]

theorem queue_inOrder : InOrder line (queue.routeOf 0) (queue.routeOf 1) := by
  intro i e j d
  cases e <;> cases d <;>
    simp [Route.IsLive, Route.resource, Floor.Conflict, GoesFirst, endOf, queue, follow, line] <;> omega

theorem queue_reachable : Reachable line queue := by
  have step := Reachable.step (floor := line) (.propose follow) (.empty queue.routeOf)
  rwa [after, queue_proposed, if_pos] at step
  refine acceptsAll_iff.mpr fun r hr => ?_
  have hr : r = 0 ∨ r = 1 := by simpa [follow] using hr
  refine ⟨⟨?_, isPath_iff.mpr ?_⟩, takesTurns_iff.mpr fun other ho hne => ?_⟩
  · simp [keepsReleased_iff, State.oldRouteOf, standing, queue]
  · rcases hr with rfl | rfl <;> simp [queue, follow, line] <;> omega
  · have ho : other = 0 ∨ other = 1 := by simpa [queue] using ho
    have := queue_inOrder
    have := queue_inOrder.symm
    grind

theorem queue_waits : after line queue (.request 0) = queue := by
  rw [after, afterRequest_eq, if_neg, State.set_self]
  intro may
  have := (mayMove_iff.mp may).2 1 (by simp [queue]) (by decide) false 0 false
  simp [Route.IsLive, Route.resource, Floor.Conflict, endOf, queue, follow] at this

theorem inRotation_fair : IsFair queue.robots inRotation := by
  refine ⟨by grind [inRotation], fun robot hr n => ?_⟩
  have hr : robot = 0 ∨ robot = 1 := by simpa [queue] using hr
  exact ⟨⟨4 * n + robot.toNat, by omega, by grind [inRotation]⟩,
    ⟨4 * n + 2 + robot.toNat, by omega, by grind [inRotation]⟩⟩

theorem queue_example : ∃ floor state events, Reachable floor state ∧ IsFair state.robots events ∧
    ∃ robot ∈ state.robots, (state.routeOf robot).released < (state.routeOf robot).last ∧
      after floor state (.request robot) = state :=
  ⟨line, queue, inRotation, queue_reachable, inRotation_fair, 0, by simp [queue], by simp [queue], queue_waits⟩
