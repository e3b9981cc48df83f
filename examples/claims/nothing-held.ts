import { bookRevenue, equal } from "sparcas/kernel";
import type { Claim } from "sparcas/properties";

const nothingHeld: Claim = {
  name: "nothing-held",
  sentence: "All of an auction's revenue is rebated.",
  about: "books",
  holds: (money, { books, revenue, excluded }) =>
    equal(money, bookRevenue(money, books, revenue, excluded).held, books.held),
};

export default nothingHeld;
