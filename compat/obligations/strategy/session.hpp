// Deprecated: this header has moved.
#pragma once

#include "obligations/dispatch/session.hpp"
