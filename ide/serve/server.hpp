// Private to uriel: not installed.
#pragma once

#include "ide/serve/api.hpp"

#include <functional>
#include <optional>
#include <string>

namespace uriel::ide::serve {

/// Serves the page and the API on the loopback interface until the process ends. Port 0 is any that
/// is free. `listening` gets the page's address. Throws `UsageError` when the port is taken.
void serve(Api& api, std::optional<int> port,
           const std::function<void(const std::string& address)>& listening);

} // namespace uriel::ide::serve
