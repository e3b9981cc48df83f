import { equal, shareRevenue } from "sparcas/kernel";
import type { Claim } from "sparcas/properties";

const nothingHeld: Claim = {
  name: "nothing-held",
  sentence: "All of an auction's revenue is rebated at once.",
  about: "books",
  holds: (money, { books, revenue, excluded }) =>
    equal(money, shareRevenue(money, books, revenue, excluded).held, books.held),
};

export default nothingHeld;
