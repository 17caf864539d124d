export function T(name: string, value: number): number {
  const text = process.env[`T_${name}`];
  return text === undefined ? value : Number(text);
}
