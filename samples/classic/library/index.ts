export function create(): unknown {
  return { m_s: "abc", m_l: 2 };
}
