import express from "express";
import { orders } from "./orders.js";

export const app = express();
app.use(express.json());
app.use("/api/orders", orders);
