import { electron } from "./electron.js";
import { express } from "./express.js";
import { fastify } from "./fastify.js";
import { hono } from "./hono.js";
import { nest } from "./nest.js";
import { next } from "./next.js";
import { remix } from "./remix.js";
import type { RouterFramework } from "./router-framework.js";
import { routerServer } from "./routers.js";
import type { Server } from "./server.js";
import { sveltekit } from "./sveltekit.js";

export const ROUTER_FRAMEWORKS: readonly RouterFramework[] = [fastify, hono, express];

export const SERVERS: readonly Server[] = [routerServer(ROUTER_FRAMEWORKS), nest, next, sveltekit, remix, electron];
