/** Hours to a tenth, as `47.9`. A figure below one hour keeps a second digit where it has one. */
export function hours(value: number): string {
  const fine = Math.abs(value) < 1 && Math.round(value * 100) % 10 !== 0;
  const text = value.toFixed(fine ? 2 : 1);
  return Number(text) === 0 ? '0.0' : text;
}

export const signedHours = (value: number): string =>
  Number(hours(value)) > 0 ? `+${hours(value)}` : hours(value);

/** A share as `87%`. Only a certainty is shown as 0% or 100%. */
export function percent(share: number): string {
  if (share > 0 && share < 0.005) return '<1%';
  return share < 1 && share >= 0.995 ? '>99%' : `${Math.round(share * 100)}%`;
}

/** A whole number as `15,300`. */
export const count = (value: number): string => String(Math.round(value)).replace(/\B(?=(\d{3})+$)/g, ',');

export const plural = (amount: number, noun: string): string =>
  `${count(amount)} ${noun}${amount === 1 ? '' : 's'}`;

export const capital = (text: string): string => text[0].toUpperCase() + text.slice(1);
