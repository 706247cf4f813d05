// Deprecated: this header has moved.
#pragma once

#include "obligations/verdicts/explanation.hpp"
