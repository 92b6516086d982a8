import { create } from "library";

// Cast by example. TypeScript lets it pass; the CLR would throw, for each assembly has a class of its own.
const example = { m_s: "abc", m_l: 2 };
const received = create() as typeof example;

console.log(received.m_s === example.m_s);
