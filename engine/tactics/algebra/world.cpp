#include "engine/tactics/algebra/world.hpp"

#include <algorithm>
#include <limits>

#include <fmt/format.h>

namespace uriel::engine::tactics {
namespace {

constexpr const char* a_sequence = "a sequence";
constexpr World::Id no_program = std::numeric_limits<World::Id>::max();

} // namespace

bool World::ask() {
    if (asked_ == answers_.size()) {
        answers_.push_back(true);
    }
    return answers_[asked_++];
}

World::Id World::fresh() {
    programs_.push_back({.name = fmt::format("p{}", ++named_)});
    return programs_.size() - 1;
}

std::string World::describe(Id program) const {
    const Unknown& unknown = programs_[program];
    if (!unknown.name.empty()) {
        return unknown.name;
    }
    std::string text;
    for (const Id part : unknown.parts) {
        text += (text.empty() ? "" : (unknown.like ? ", " : "; ")) + describe(part);
    }
    return unknown.like ? fmt::format("({} around {})", describe(*unknown.like), text)
                        : "(" + text + ")";
}

std::optional<World::Id> World::apply(const std::string& law, Id program) {
    const auto [entry, is_new] = applications_.try_emplace({law, program});
    if (is_new && ask()) {
        entry->second = fresh();
        circumstances_.push_back(
            fmt::format("{} takes {} to {}", law, describe(program), describe(*entry->second)));
    } else if (is_new) {
        circumstances_.push_back(fmt::format("{} does not apply to {}", law, describe(program)));
    }
    return entry->second;
}

std::optional<std::vector<World::Id>> World::parts(Id program, const std::string& form,
                                                   std::size_t count) {
    const bool excluded = std::ranges::count(programs_[program].is_not, form) > 0 ||
                          (form == a_sequence && programs_[program].ends);
    if (programs_[program].form.empty() && !excluded) {
        if (ask()) {
            std::string listed;
            for (std::size_t i = 0; i < count; ++i) {
                const Id part = fresh();
                programs_[program].parts.push_back(part);
                listed += (i == 0 ? "" : ", ") + describe(part);
            }
            programs_[program].form = form;
            circumstances_.push_back(
                fmt::format("{} is {} around {}", describe(program), form, listed));
        } else {
            programs_[program].is_not.push_back(form);
            circumstances_.push_back(fmt::format("{} is not {}", describe(program), form));
        }
    }
    return programs_[program].form == form ? std::optional(programs_[program].parts) : std::nullopt;
}

World::Id World::built(Id like, std::vector<Id> parts, const std::string& form) {
    const auto [entry, is_new] = built_.try_emplace({like, parts}, programs_.size());
    if (is_new) {
        Unknown made{.form = form, .parts = std::move(parts)};
        made.like = like == no_program ? std::nullopt : std::optional(like);
        programs_.push_back(std::move(made));
    }
    return entry->second;
}

World::Id World::with_parts(Id program, std::vector<Id> parts) {
    const Id original = programs_[program].like.value_or(program);
    return parts == programs_[original].parts
               ? original
               : built(original, std::move(parts), programs_[original].form);
}

// Sequences are flat, and one that was taken apart and put together again is the same program.
World::Id World::sequence(const std::vector<Id>& parts) {
    std::vector<Id> flat;
    for (const Id part : parts) {
        const bool is_joined = programs_[part].name.empty() && !programs_[part].like;
        for (const Id piece : is_joined ? programs_[part].parts : std::vector<Id>{part}) {
            const std::optional<Id> whole = programs_[piece].ends;
            if (whole && !flat.empty() && flat.back() == programs_[*whole].parts[0]) {
                flat.back() = *whole;
            } else {
                flat.push_back(piece);
            }
        }
    }
    return flat.size() == 1 ? flat[0] : built(no_program, std::move(flat), a_sequence);
}

/// All but the last statement, and the last.
std::optional<std::pair<World::Id, World::Id>> World::split(Id program) {
    std::optional<std::vector<Id>> pieces = parts(program, a_sequence, 2);
    if (!pieces) {
        return std::nullopt;
    }
    if (!programs_[program].name.empty()) {
        programs_[(*pieces)[1]].ends = program;
        return std::pair((*pieces)[0], (*pieces)[1]);
    }
    Id last = pieces->back();
    pieces->pop_back();
    if (const auto inner = split(last)) {
        pieces->push_back(inner->first);
        last = inner->second;
    }
    return std::pair(sequence(*pieces), last);
}

std::optional<std::vector<World::Id>> World::statements(Id program, std::size_t count) {
    std::vector<Id> found(count);
    for (std::size_t i = count - 1; i > 0; --i) {
        const auto halves = split(program);
        if (!halves) {
            return std::nullopt;
        }
        program = halves->first;
        found[i] = halves->second;
    }
    found[0] = program;
    return count > 2 && split(program) ? std::nullopt : std::optional(found);
}

} // namespace uriel::engine::tactics
