// Deprecated: this header has moved.
#pragma once

#include "obligations/sets/evaluation/exhaustion.hpp"
