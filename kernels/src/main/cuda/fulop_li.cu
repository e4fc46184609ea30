// The Fulop-Li filter: MixtureFilter and Reduction, with a block for each parameter vector and a thread for each
// branch. Sums run in the CPU's order, so the log scores have the CPU's bits. The numbers F1 to F21 are the equations
// of docs/models/fulop-li-filter.md.
#include "fulop_li_branch.cuh"
#include "random_stream.cuh"

// A block has 64 threads. Only 8 blocks share a multiprocessor, because at full occupancy the registers would spill.
#define BOUNDS 64, 8

constexpr int MAX_PASSES = 6;
constexpr double MIN_DISPERSION = 1e-10, MIDDLE_CELL = 1 << 30;

// The head of the common array. The jump nodes follow it, then the start for unit means, and then the sessions.
struct Settings {
  double sessions, limit, capacity, nodes, cellsPerSd, threshold, nodeVariance, startSize;
};

// The head of a session in the common array. Its quotes follow it.
struct Session {
  double years, logReturn, quotes;
};

// A branch or one of its nodes: where it falls, and its weighted moments about the grid's origin.
struct Piece {
  Gaussian sums;
  long long key;
};

struct Grid {
  double originV, originL, slopeOnL, cellsPerV, cellsPerL, offsetV, offsetL;
};

// The block's shared state, which one thread writes and all read.
struct Shared {
  Gaussian *particles, *cells;
  Prediction* priors;
  Branch* posteriors;
  Piece* pieces;
  int *firstPiece, *keptCell;
  Quotes quotes;
  Quadratic quadratic;
  Grid grid;
  double maxExponent, total, logScore;
  int size, reference;
  bool again;
};

// Runs the statements on one thread, between barriers.
#define ON_ONE_THREAD(...)               \
  __syncthreads();                       \
  if (threadIdx.x == 0) { __VA_ARGS__; } \
  __syncthreads()

INLINE const Gaussian* unitStart(const Settings& settings) {
  return (const Gaussian*)((const double*)(&settings + 1) + (int)settings.nodes);
}

INLINE void start(Shared& s, const Block& block, const Settings& settings, const Coefficients& model) {
  const int limit = (int)settings.limit, capacity = (int)settings.capacity;
  s.particles = (Gaussian*)block.scratch;
  s.cells = s.particles + limit;
  s.priors = (Prediction*)(s.cells + capacity);
  s.posteriors = (Branch*)(s.priors + 2 * limit);
  s.pieces = (Piece*)(s.posteriors + 2 * limit);
  s.firstPiece = (int*)(s.pieces + capacity);
  s.keptCell = s.firstPiece + 2 * limit + 2;
  s.quotes.tangents = (Tangent*)(s.keptCell + 2 * limit);
  s.quotes.contracts = (const Loadings*)(&model + 1);
  s.quotes.precision = 1 / (model.measurementSd * model.measurementSd);
  const double v = model.startV, l = model.startL;
  s.size = (int)settings.startSize;
  for (int i = 0; i < s.size; i++) {
    const Gaussian& p = unitStart(settings)[i];
    s.particles[i] = Gaussian{p.weight, p.v * v, p.l * l, p.pvv * (v * v), 0, p.pll * (l * l)};
  }
}

// F1 to F10: branches, observes the return and moves to the end of the step.
INLINE void predict(Shared& s, const Coefficients& model, const Session& session) {
  EACH(i, 2 * s.size) {
    const double jump = i >= s.size;
    Gaussian p = branchFrom(s.particles[i % s.size], jump, session.years);
    const Return seen = observeReturn(p, model, jump, session.years, session.logReturn);
    const double skewOfV = moveVariance(p, model, seen, session.years);
    const double skewOfL = moveIntensity(p, model, jump, session.years);
    s.priors[i] = Prediction{p, seen.exponent, skewOfV, skewOfL};
  }
}

// F11 and F12: expands the quotes' density about the heaviest particle's branch without a jump.
INLINE void fitToReference(Shared& s, const Session& session) {
  int reference = 0;
  for (int i = 1; i < s.size; i++) {
    if (s.particles[i].weight > s.particles[reference].weight) reference = i;
  }
  s.reference = reference;
  s.quotes.size = (int)session.quotes;
  s.quotes.rows = (const Quote*)(&session + 1);
  s.quotes.maxLogDensity = s.quotes.size * (portableLog(s.quotes.precision / (2 * PI)) / 2);
  fit(s.quadratic, s.quotes, s.priors[reference].state);
}

INLINE void findMaxExponent(Shared& s) {
  double maxExponent = -INFINITY;
  for (int i = 0; i < 2 * s.size; i++) {
    if (s.posteriors[i].exponent > maxExponent) maxExponent = s.posteriors[i].exponent;
  }
  s.maxExponent = maxExponent;
}

// F18: sums the weights, and decides whether the quotes' density must be expanded again.
INLINE void score(Shared& s, int pass) {
  double sum = 0, sumV = 0, sumL = 0;
  for (int i = 0; i < 2 * s.size; i++) {
    const Gaussian& p = s.posteriors[i].state;
    sum += p.weight;
    sumV += p.weight * p.v;
    sumL += p.weight * p.l;
  }
  const double fit = s.quadratic.value + s.maxExponent, logScore = fit + portableLog(sum), v = sumV / sum;
  const double l = sumL / sum;
  s.total = sum;
  s.logScore = !(fit > s.quotes.maxLogDensity + 2) && fabs(logScore + v + l) < INFINITY ? logScore : -INFINITY;
  s.again = pass < MAX_PASSES && moveTo(s.quadratic, s.quotes, v, l);
}

// F13 to F18: observes the quotes.
INLINE void update(Shared& s, const Coefficients& model, int pass) {
  EACH(i, 2 * s.size) {
    Branch b = observeQuotes(s.priors[i], s.quadratic);
    if (i >= s.size) integrateJump(b, s.quadratic, model.varianceJumpMean);
    const Gaussian& p = s.priors[i].state;
    correctSkew(b, s.quadratic, p.pvv, p.pvl, p.v, p.pvv, s.priors[i].skewOfV);
    correctSkew(b, s.quadratic, p.pvl, p.pll, p.l, p.pll, s.priors[i].skewOfL);
    s.posteriors[i] = b;
  }
  ON_ONE_THREAD(findMaxExponent(s));
  EACH(i, 2 * s.size) s.posteriors[i].state.weight *= portableExp(s.posteriors[i].exponent - s.maxExponent);
  ON_ONE_THREAD(score(s, pass));
}

// F20: lays the grid along the axes of the reference branch.
INLINE void placeGrid(Shared& s, const Settings& settings, u64 key) {
  const Gaussian& p = s.posteriors[s.reference].state;
  const double slopeOnL = p.pvl / p.pll, conditional = atLeast(p.pvv - slopeOnL * p.pvl, MIN_DISPERSION * p.pvv);
  s.grid = Grid{p.v, p.l, slopeOnL, settings.cellsPerSd / 3 / sqrt(conditional), settings.cellsPerSd / sqrt(p.pll),
                MIDDLE_CELL + uniformAt(key, 0), MIDDLE_CELL + uniformAt(key, 1)};
}

// Counts each branch's pieces: none if it is negligible, one for each node if it splits, and otherwise one.
INLINE void allotPieces(Shared& s, const Settings& settings) {
  const int extra = (int)settings.nodes - 1;
  int spare = (int)settings.capacity - 2 * s.size, count = 0;
  for (int i = 0; i < 2 * s.size; i++) {
    s.firstPiece[i] = count;
    if (s.posteriors[i].state.weight * (1 / s.total) < settings.threshold * 1e-3) continue;
    count++;
    if (fabs(s.posteriors[i].nodeSpacingV) * s.grid.cellsPerV > 1 && spare >= extra) {
      spare -= extra;
      count += extra;
    }
  }
  s.firstPiece[2 * s.size] = count;
}

// Casts to a cell number as Java does: NaN becomes zero, and the rest is clamped.
INLINE unsigned cellAt(double position) {
  return position != position ? 0 : (int)atMost(atLeast(position, -2147483648.0), 2147483647.0);
}

// F19: writes each piece's moments and its cell.
INLINE void cutPieces(Shared& s, const Settings& settings) {
  const double* nodes = (const double*)(&settings + 1);
  const Grid& grid = s.grid;
  EACH(i, 2 * s.size) {
    const Branch& b = s.posteriors[i];
    const int count = s.firstPiece[i + 1] - s.firstPiece[i];
    const double between = count > 1 ? settings.nodeVariance : 0;
    for (int j = 0; j < count; j++) {
      const double w = b.state.weight * (1 / s.total) / count, node = count > 1 ? nodes[j] : 0;
      const double dv = b.state.v - grid.originV + b.nodeSpacingV * node;
      const double dl = b.state.l - grid.originL + b.nodeSpacingL * node;
      const u64 row = cellAt((dv - grid.slopeOnL * dl) * grid.cellsPerV + grid.offsetV);
      s.pieces[s.firstPiece[i] + j] =
          Piece{{w, w * dv, w * dl, w * (dv * dv + (b.state.pvv - b.nodeSpacingV * b.nodeSpacingV * between)),
                 w * (dv * dl + (b.state.pvl - b.nodeSpacingV * b.nodeSpacingL * between)),
                 w * (dl * dl + (b.state.pll - b.nodeSpacingL * b.nodeSpacingL * between))},
                (long long)(row << 32 | cellAt(dl * grid.cellsPerL + grid.offsetL))};
    }
  }
}

// Merges by F20. A cell's first piece gathers the others, which are left with no weight.
INLINE void mergePieces(Shared& s) {
  const int count = s.firstPiece[2 * s.size];
  EACH(i, count) {
    Gaussian cell{0, 0, 0, 0, 0, 0};
    for (int j = 0; j < count; j++) {
      if (s.pieces[j].key != s.pieces[i].key) continue;
      if (j < i) break;
      const Gaussian& p = s.pieces[j].sums;
      cell = Gaussian{cell.weight + p.weight, cell.v + p.v, cell.l + p.l, cell.pvv + p.pvv, cell.pvl + p.pvl,
                      cell.pll + p.pll};
    }
    s.cells[i] = cell;
  }
}

// The w_min of F21.
INLINE double findMinWeight(const Shared& s, const Settings& settings, int count) {
  int occupied = 0;
  for (int c = 0; c < count; c++) occupied += s.cells[c].weight > 0;
  for (double minWeight = INFINITY; occupied > settings.limit && minWeight > settings.threshold;) {
    int places = (int)settings.limit;
    double lightWeight = 0;
    for (int c = 0; c < count; c++) {
      if (s.cells[c].weight < minWeight) lightWeight += s.cells[c].weight;
      else places--;
    }
    if (places <= 0 || !(lightWeight / places < minWeight)) return minWeight;
    minWeight = lightWeight / places;
  }
  return settings.threshold;
}

// F21: keeps the heavy cells, and resamples the light ones systematically.
INLINE void selectCells(Shared& s, const Settings& settings, u64 key) {
  const int count = s.firstPiece[2 * s.size];
  const double minWeight = findMinWeight(s, settings, count);
  double untilNextSurvivor = uniformAt(key, 2) * minWeight;
  int kept = 0;
  for (int c = 0; c < count && kept < settings.limit; c++) {
    const double weight = s.cells[c].weight;
    if (weight < minWeight) {
      untilNextSurvivor -= weight;
      if (untilNextSurvivor >= 0) continue;
      untilNextSurvivor += minWeight;
    }
    s.particles[kept].weight = atLeast(weight, minWeight);
    s.keptCell[kept++] = c;
  }
  s.size = kept;
}

// Turns each kept cell's weighted sums into a Gaussian, and keeps its moments within bounds.
INLINE void emitParticles(Shared& s) {
  EACH(i, s.size) {
    const Gaussian& cell = s.cells[s.keptCell[i]];
    const double inverse = 1 / cell.weight, dv = cell.v * inverse, dl = cell.l * inverse;
    const double v = atLeast(s.grid.originV + dv, FLOOR), l = atLeast(s.grid.originL + dl, FLOOR);
    double pvv = atLeast(cell.pvv * inverse - dv * dv, MIN_DISPERSION * v * v);
    double pll = atLeast(cell.pll * inverse - dl * dl, MIN_DISPERSION * l * l);
    double pvl = cell.pvl * inverse - dv * dl;
    if (pvv > v * v || pll > l * l) {
      const double shrinkV = atMost(v * v / pvv, 1), shrinkL = atMost(l * l / pll, 1);
      pvv *= shrinkV;
      pll *= shrinkL;
      pvl *= sqrt(shrinkV * shrinkL);
    }
    if (pvl * pvl > pvv * pll) pvl = copysign(sqrt(pvv * pll), pvl);
    s.particles[i] = Gaussian{s.particles[i].weight, v, l, pvv, pvl, pll};
  }
}

INLINE void reduce(Shared& s, const Settings& settings, u64 key) {
  ON_ONE_THREAD(placeGrid(s, settings, key), allotPieces(s, settings));
  cutPieces(s, settings);
  __syncthreads();
  mergePieces(s);
  ON_ONE_THREAD(selectCells(s, settings, key));
  emitParticles(s);
  __syncthreads();
}

BATCH_KERNEL(fulop_li, BOUNDS) {
  __shared__ Shared s;
  const Settings& settings = *(const Settings*)block.common;
  const Coefficients& model = *(const Coefficients*)block.input;
  const Session* session = (const Session*)(unitStart(settings) + (int)settings.startSize);
  const int sessions = (int)settings.sessions;
  EACH(t, sessions) block.output[t] = -INFINITY;
  ON_ONE_THREAD(start(s, block, settings, model));
  for (int t = 0; t < sessions; t++) {
    predict(s, model, *session);
    ON_ONE_THREAD(fitToReference(s, *session));
    int pass = 0;
    do {
      update(s, model, ++pass);
    } while (s.again);
    if (s.logScore == -INFINITY) return;
    const bool empty = session->logReturn != session->logReturn && session->quotes == 0;
    if (threadIdx.x == 0) block.output[t] = empty ? 0 : s.logScore;
    reduce(s, settings, derive(block.seed, t));
    session = (const Session*)((const Quote*)(session + 1) + (int)session->quotes);
  }
}
