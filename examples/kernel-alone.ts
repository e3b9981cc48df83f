import { decide, type Auction } from "sparcas-kernel";

const auction: Auction = {
  slots: 4,
  bidders: [
    { id: 1, move: "circle", slot: 0, bid: 3 },
    { id: 2, move: "enter", slot: 1, bid: 10 },
  ],
};
console.log(JSON.stringify(decide(auction)));
