#!/usr/bin/env node
import { main } from "../dist/bundles/cli.js";

await main(process.argv);
