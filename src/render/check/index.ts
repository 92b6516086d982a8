import type { CheckResult } from "../../results/check.js";
import { renderJson } from "../json.js";
import type { Style } from "../style.js";
import { renderGithub } from "./github.js";
import { renderGitlab } from "./gitlab.js";
import { renderMarkdown } from "./markdown.js";
import { renderSarif } from "./sarif.js";
import { renderText } from "./text.js";

export const REPORTERS = {
  text: renderText,
  json: (result) => renderJson(result),
  sarif: renderSarif,
  github: renderGithub,
  gitlab: renderGitlab,
  markdown: renderMarkdown,
} satisfies Record<string, (result: CheckResult, style: Style, all: boolean) => string>;

export type CheckFormat = keyof typeof REPORTERS;
