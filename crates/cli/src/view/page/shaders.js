// GLSL. Positions are in radii of the model, from its centre.

export const BONES_PER_ROW = 256;

const HEADER = `#version 300 es
precision highp float;
precision highp sampler2DShadow;
`;

const SHADOW = `
uniform sampler2DShadow shadows;
uniform mat4 sunView;

float sunlit(vec3 at, float blur) {
  vec3 spot = (sunView * vec4(at, 1)).xyz * 0.5 + 0.5;
  if (any(greaterThan(abs(spot.xy - 0.5), vec2(0.49)))) return 1.0;
  float sum = 0.0;
  // Each pixel turns the spiral of taps differently, which hides how few they are.
  float turn = 6.28 * fract(dot(gl_FragCoord.xy, vec2(0.7549, 0.5698)));
  for (float tap = 0.5; tap < 8.0; tap++) {
    vec2 spiral = sqrt(tap / 8.0) * vec2(cos(tap * 2.4 + turn), sin(tap * 2.4 + turn));
    sum += textureLod(shadows, vec3(spot.xy + spiral * blur, min(spot.z, 1.0) - 0.001), 0.0);
  }
  return sum / 8.0;
}`;

const SKIN = `${HEADER}
layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec4 color;
layout(location = 3) in vec2 uv;
layout(location = 4) in vec4 bones;
layout(location = 5) in vec4 weights;
layout(location = 6) in vec4 moreBones;
layout(location = 7) in vec4 moreWeights;
uniform highp sampler2D palette;
uniform float firstBone;
uniform mat4 world, view;
out vec3 at, facing;
out vec4 tint;
out vec2 texel;

mat4 bone(float index) {
  int bone = int(firstBone + index);
  ivec2 cell = ivec2(bone % ${BONES_PER_ROW} * 4, bone / ${BONES_PER_ROW});
  return mat4(texelFetch(palette, cell, 0), texelFetch(palette, cell + ivec2(1, 0), 0),
    texelFetch(palette, cell + ivec2(2, 0), 0), texelFetch(palette, cell + ivec2(3, 0), 0));
}

mat4 blend(vec4 b, vec4 w) {
  return bone(b.x) * w.x + bone(b.y) * w.y + bone(b.z) * w.z + bone(b.w) * w.w;
}

void main() {
  mat4 skin = blend(bones, weights);
  if (moreWeights != vec4(0)) skin += blend(moreBones, moreWeights);
  skin = world * skin;
  at = (skin * vec4(position, 1)).xyz;
  // The cofactors keep a normal upright under uneven scale.
  vec3 x = skin[0].xyz, y = skin[1].xyz, z = skin[2].xyz;
  facing = mat3(cross(y, z), cross(z, x), cross(x, y)) * normal * sign(dot(cross(x, y), z));
  if (facing != vec3(0)) facing = normalize(facing);
  tint = color;
  texel = uv;
  gl_Position = view * vec4(at, 1);
}`;

const SURFACE = `${HEADER}
in vec3 at, facing;
in vec4 tint;
in vec2 texel;
uniform sampler2D image;
uniform vec4 baseColor;
uniform float cutoff;
`;

export const DEPTH = [SKIN, `${SURFACE}
void main() {
  if ((baseColor * tint * texture(image, texel)).a < cutoff) discard;
}`];

export const LIT = [SKIN, `${SURFACE}${SHADOW}
uniform vec3 eye, sun, emissive;
uniform float roughness, opaque;
out vec4 pixel;

void main() {
  vec4 base = baseColor * tint * texture(image, texel);
  vec3 face = normalize(cross(dFdx(at), dFdy(at)));
  if (base.a < cutoff) discard;
  vec3 n = facing == vec3(0) ? face : normalize(gl_FrontFacing ? facing : -facing);
  vec3 toEye = normalize(eye - at);

  float key = max(dot(n, sun), 0.0) * sunlit(at + n * 0.025, 0.002);
  vec3 sky = mix(vec3(0.16, 0.15, 0.17), vec3(0.42, 0.48, 0.6), n.y * 0.5 + 0.5);
  vec3 light = sky + key * vec3(1.25, 1.14, 0.98) + 0.22 * max(dot(n, toEye), 0.0);
  float gloss = 1.0 - 0.85 * roughness;
  float glint = pow(max(dot(n, normalize(sun + toEye)), 0.0), 6.0 + 120.0 * gloss * gloss);
  float rim = pow(1.0 - max(dot(n, toEye), 0.0), 3.0) * (0.6 + 0.4 * n.y);
  vec3 color = base.rgb * light + emissive + glint * key * gloss * 0.4 + rim * vec3(0.06, 0.1, 0.17);

  // Highlights roll off instead of clipping.
  color /= pow(1.0 + pow(max(color, 1e-5), vec3(3)), vec3(1.0 / 3.0));
  float alpha = max(base.a, opaque);
  pixel = vec4(pow(max(color, 1e-5), vec3(1.0 / 2.2)) * alpha, alpha);
}`];

export const FLOOR = [`${HEADER}
uniform mat4 view;
uniform float height;
out vec3 at;

void main() {
  vec2 corner = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 14.0 - 7.0;
  at = vec3(corner.x, height, corner.y);
  gl_Position = view * vec4(at, 1);
}`, `${HEADER}${SHADOW}
in vec3 at;
uniform vec2 travel;
uniform float cell;
out vec4 pixel;

float grid(vec2 cells) {
  vec2 width = fwidth(cells);
  vec2 line = (1.0 - min(abs(fract(cells + 0.5) - 0.5) / width, 1.0)) * max(1.0 - 3.0 * width, 0.0);
  return max(line.x, line.y);
}

void main() {
  vec2 cells = (at.xz + travel) / cell;
  float fade = 1.0 - smoothstep(0.5, 7.0, length(at.xz));
  float glow = (0.13 + 0.12 * grid(cells) + 0.2 * grid(cells / 5.0)) * fade * fade;
  float shade = (1.0 - sunlit(at, 0.005)) * 0.45 * fade;
  pixel = vec4(vec3(0.6, 0.72, 0.95) * glow * (1.0 - shade), glow + shade * (1.0 - glow));
}`];
