// Deprecated: this header has moved.
#pragma once

#include "obligations/sets/strategy/relevance.hpp"
