// Private to uriel: not installed.
#pragma once

#include "ide/editing/document.hpp"
#include "ide/editing/workers.hpp"

#include <map>
#include <string>

namespace uriel::ide::serve {

/// `Folder::stamp` of each file that a text asked for, as it was when it was read.
using Stamps = std::map<std::string, std::string>;

struct CheckOrder {
    std::string first; ///< the key or the name of the item to begin with
    bool only = false; ///< whether to stop there
};

/// Verifies the document, and writes a line of JSON for each thing as it becomes known.
void stream_check(const editing::Document& document, const Stamps& imports, const CheckOrder& order,
                  editing::Checker& checker, const editing::Say& write,
                  const editing::Abandoned& abandoned);

/// The line that ends a check that could not go on.
std::string failure_event(const std::string& reason);

} // namespace uriel::ide::serve
