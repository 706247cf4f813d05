// Deprecated: this header has moved.
#pragma once

#include "obligations/strategy/instances.hpp"
