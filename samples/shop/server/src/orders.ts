import { Router } from "express";

interface Row {
  id: number;
  item: string;
  cents: number;
  placedAt: Date;
}

const rows: Row[] = [];

export const orders = Router();

orders.get("/", (_req, res) => {
  res.json({ orders: rows.map(({ id, item }) => ({ id, item })) });
});

orders.get("/:id", (req, res) => {
  const row = rows.find(({ id }) => id === Number(req.params.id));
  if (!row) {
    res.status(404).json({ error: "No such order" });
    return;
  }
  res.json({ id: row.id, totalCents: row.cents, placedAt: row.placedAt });
});

orders.post("/", (req, res) => {
  const { item, cents } = req.body as { item: string; cents: number };
  const id = rows.push({ id: rows.length + 1, item, cents, placedAt: new Date() });
  res.status(201).json({ id });
});
