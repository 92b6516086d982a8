import { electron } from "./electron.js";
import { express } from "./express.js";
import { fastify } from "./fastify.js";
import { hono } from "./hono.js";
import { nest } from "./nest.js";
import { next } from "./next.js";
import { remix } from "./remix.js";
import { routerServer } from "./routers.js";
import type { Server } from "./server.js";
import { sveltekit } from "./sveltekit.js";

export const SERVERS: readonly Server[] = [
  routerServer([fastify, hono, express]),
  nest,
  next,
  sveltekit,
  remix,
  electron,
];
