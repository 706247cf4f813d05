// Private to uriel: not installed.
#pragma once

#include "obligations/verdicts/decider.hpp"

namespace uriel::obligations {

/// For `Depth::Advice`: notes that give the open goal, the instances of lemmas that match it, and a
/// lemma that passes testing and would close it.
Finding advice_on(const Request& request, Session& session);

} // namespace uriel::obligations
