// Draws looks on a canvas. The colours are one small image, so a large board costs little more.

const MAX_PIXELS = 4096;
/** In CSS pixels. Smaller squares show their colour alone, and queens as discs. */
const LEAST_SIDE_FOR_SIGNS = 9;
const LEAST_DISC_RADIUS = 2.2;
const KEY_PIXELS = 40;
const ATTACK_INK = "#b8480a";

/** In a square from 0 to 1. */
const CROWN = new Path2D("M.2 .82h.6v-.1l.1 -.44l-.22 .22l-.03 -.34l-.15 .31l-.15 -.31l-.03 .34l-.22 -.22l.1 .44z");
const STROKES = {
  cross: new Path2D("M.3 .3l.4 .4m0 -.4l-.4 .4"),
  slash: new Path2D("M.25 .75l.5 -.5"),
  tick: new Path2D("M.33 .52l.12 .13l.22 -.28"),
  speck: new Path2D("M.5 .49v.02"),
  "?": new Path2D("M.35 .38a.15 .15 0 1 1 .15 .15v.08m0 .14v.02"),
  "hollow crown": CROWN,
  clash: new Path2D("M.06 .06h.88v.88h-.88z"),
};

const isQueen = ({ sign }) => sign === "crown" || sign === "hollow crown" || sign === "clash";

function drawSign(context, { sign, ink }) {
  context.fillStyle = context.strokeStyle = ink;
  context.lineWidth = 0.08;
  context.lineJoin = context.lineCap = "round";
  if (sign === "hollow crown") context.fillStyle = "#fff";
  if (isQueen({ sign })) context.fill(CROWN);
  context.stroke(STROKES[sign] ?? CROWN);
}

function drawDisc(context, { sign, ink }, radius) {
  context.beginPath();
  context.arc(0.5, 0.5, radius, 0, 2 * Math.PI);
  context.lineWidth = radius / 2;
  [context.fillStyle, context.strokeStyle] = sign === "hollow crown" ? ["#fff", ink] : [ink, "#fff"];
  context.fill();
  context.stroke();
}

function drawColours(context, looks, columns, isChequered = false) {
  const image = new ImageData(columns, looks.length / columns);
  looks.forEach(({ colour, dark = colour }, at) => {
    const isDark = isChequered && (Math.floor(at / columns) + (at % columns)) % 2 === 1;
    image.data.set(isDark ? dark : colour, 4 * at);
    image.data[4 * at + 3] = 255;
  });
  const small = new OffscreenCanvas(image.width, image.height);
  small.getContext("2d").putImageData(image, 0, 0);
  context.imageSmoothingEnabled = false;
  context.drawImage(small, 0, 0, context.canvas.width, context.canvas.height);
}

function drawGrid(context, n, side) {
  context.fillStyle = "#6b748033";
  for (let line = 1; line < n; line++) {
    context.fillRect(Math.round(line * side), 0, 1, n * side);
    context.fillRect(0, Math.round(line * side), n * side, 1);
  }
}

function drawAttacks(context, attacks, side) {
  context.beginPath();
  for (const [from, to] of attacks) {
    context.moveTo((from[1] - 0.5) * side, (from[0] - 0.5) * side);
    context.lineTo((to[1] - 0.5) * side, (to[0] - 0.5) * side);
  }
  context.strokeStyle = ATTACK_INK;
  context.lineWidth = Math.max(side / 8, 2 * devicePixelRatio);
  context.stroke();
}

export function drawBoard(canvas, { n, looks, attacks }) {
  canvas.width = canvas.height = Math.min(Math.round(canvas.clientWidth * devicePixelRatio), MAX_PIXELS);
  const [context, side, shownSide] = [canvas.getContext("2d"), canvas.width / n, canvas.clientWidth / n];
  const hasSigns = shownSide >= LEAST_SIDE_FOR_SIGNS;
  drawColours(context, looks, n, hasSigns);
  if (hasSigns) drawGrid(context, n, side);
  const stamps = new Map();
  const draw = (look, at) => {
    const [left, top] = [(at % n) * side, Math.floor(at / n) * side];
    if (hasSigns) {
      if (!stamps.has(look)) stamps.set(look, stampOf(look, side));
      context.drawImage(stamps.get(look), Math.round(left), Math.round(top));
    } else {
      context.setTransform(side, 0, 0, side, left, top);
      drawDisc(context, look, Math.max(0.6, LEAST_DISC_RADIUS / shownSide));
    }
  };
  if (hasSigns) looks.forEach((look, at) => look.sign && !isQueen(look) && draw(look, at));
  drawAttacks(context, attacks, side);
  looks.forEach((look, at) => isQueen(look) && draw(look, at));
}

/** Copying a sign is far quicker than drawing it again. */
function stampOf(look, side) {
  const stamp = new OffscreenCanvas(Math.ceil(side), Math.ceil(side));
  const context = stamp.getContext("2d");
  context.scale(side, side);
  drawSign(context, look);
  return stamp;
}

/** One look, or a ramp of them. */
export function sampleOf(looks) {
  const canvas = document.createElement("canvas");
  [canvas.width, canvas.height] = [KEY_PIXELS * (looks.length > 1 ? 4 : 1), KEY_PIXELS];
  const context = canvas.getContext("2d");
  drawColours(context, looks, looks.length);
  if (looks[0].sign) context.drawImage(stampOf(looks[0], KEY_PIXELS), 0, 0);
  return canvas;
}
