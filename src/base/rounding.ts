/** Rounded to that many significant figures. As text, it has no trailing zeros. */
export const toFigures = (value: number, figures: number): number => Number(value.toPrecision(figures));
