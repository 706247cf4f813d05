// Deprecated: this header has moved.
#pragma once

#include "obligations/verdicts/finding.hpp"
