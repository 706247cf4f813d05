// Private to uriel: not installed.
#pragma once

#include "engine/tactics/development.hpp"
#include "ide/editing/document.hpp"

#include <string>
#include <vector>

#include <nlohmann/json_fwd.hpp>

// What the page is told about an item, besides its result.
namespace uriel::ide::serve {

/// A name alone does not tell items apart, so the page knows each by a key: `development gcd`.
std::vector<std::string> keys_of(const editing::Document& document,
                                 const std::vector<driver::Job>& jobs);

/// The program cut at its open specifications, and all that a next step could work on.
nlohmann::ordered_json choices_in(const engine::Program& program,
                                  const engine::Development& development);
/// What could take the place of a step, which counts from 0. Throws `driver::UsageError`.
nlohmann::ordered_json target_of_step(const engine::Development& development, std::size_t step,
                                      obligations::Prover& prover);

/// The names that a run takes values for; none when the item's kind does not say.
nlohmann::ordered_json inputs_of(const frontend::angel::NamedItem* item);

} // namespace uriel::ide::serve
