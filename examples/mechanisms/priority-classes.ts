import { sparcas, type Group, type Mechanism } from "sparcas/kernel";

/** Bids are ignored and nobody pays. Ids from 200 are premium, from 100 regular, and the rest economy. */
const priorityClasses: Mechanism<readonly Group[]> = {
  ...sparcas,
  name: "priority-classes",
  allocate(money, { plan, ids }) {
    const priorities = ids.map((id) => {
      const lower = money.choose(money.atLeast(id, money.whole(100)), money.whole(3), money.whole(1));
      return money.choose(money.atLeast(id, money.whole(200)), money.whole(10), lower);
    });
    return money.bestOf(plan, priorities, ids);
  },
  pay: (money) => money.zero,
};

export default priorityClasses;
