// Which loop each variable belongs to, and what a nested loop may say of its globals.
#include "engine/lucid/check/draft.hpp"

#include <algorithm>
#include <numeric>

#include <fmt/core.h>

namespace uriel::engine::lucid {
namespace {

using syntax::Error;

/// A name in a statement, on either side of an equation.
struct Mention {
    std::size_t name;
    std::size_t statement;
    std::size_t latests;
    syntax::Place place;
};

std::vector<Mention> mentions_in(const Draft& draft) {
    std::vector<Mention> mentions;
    for (std::size_t i = 0; i < draft.statements.size(); ++i) {
        if (const DraftStatement& statement = draft.statements[i]; statement.defines) {
            const std::size_t latests = statement.written->keyword == Keyword::Latest ? 1 : 0;
            mentions.push_back({*statement.defines, i, latests, statement.written->name.place});
        }
    }
    for (const Occurrence& use : draft.occurrences) {
        if (use.form == Form::Variable) {
            mentions.push_back({use.name, use.statement, use.latests, use.written->place});
        }
    }
    return mentions;
}

/// In a program without `begin`, each `latest` puts a statement one loop inside a name.
class DepthInference {
public:
    DepthInference(Draft& draft, const std::vector<Mention>& mentions)
        : draft_(draft), of_statement_(draft.statements.size()), of_name_(draft.names.size()),
          statement_depth_(draft.statements.size()), name_depth_(draft.names.size()),
          least_depth_(draft.statements.size()) {
        for (const Mention& mention : mentions) {
            of_statement_[mention.statement].push_back(&mention);
            of_name_[mention.name].push_back(&mention);
            require(mention.statement, mention.latests);
        }
        for (const Occurrence& occurrence : draft.occurrences) {
            require(occurrence.statement, occurrence.latests);
        }
    }

    void infer() {
        std::size_t deepest = 0;
        for (std::size_t start = 0; start < draft_.statements.size(); ++start) {
            const std::vector<std::size_t> group = spread(start);
            int lift = 0;
            for (const std::size_t member : group) {
                lift = std::max(lift, least_depth_[member] - *statement_depth_[member]);
            }
            for (const std::size_t member : group) {
                const auto depth = static_cast<std::size_t>(*statement_depth_[member] + lift);
                draft_.statements[member].loop = depth;
                deepest = std::max(deepest, depth);
            }
        }
        draft_.outer.resize(deepest + 1);
        std::iota(draft_.outer.begin() + 1, draft_.outer.end(), 0);
    }

private:
    void require(std::size_t statement, std::size_t latests) {
        least_depth_[statement] = std::max(least_depth_[statement], static_cast<int>(latests));
    }

    /// The statements that share names with this one, given depths relative to its own.
    std::vector<std::size_t> spread(std::size_t start) {
        if (statement_depth_[start]) {
            return {};
        }
        std::vector<std::size_t> group{start};
        statement_depth_[start] = 0;
        for (std::size_t next = 0; next < group.size(); ++next) {
            for (const Mention* mention : of_statement_[group[next]]) {
                settle(*mention, group);
            }
        }
        return group;
    }

    void settle(const Mention& mention, std::vector<std::size_t>& group) {
        const int depth = *statement_depth_[mention.statement] - static_cast<int>(mention.latests);
        if (const std::optional<int> known = name_depth_[mention.name]) {
            if (*known != depth) {
                throw Error(mention.place,
                            fmt::format("`{}` is used in two loops: in the inner one it needs "
                                        "`latest` at every mention",
                                        draft_.names[mention.name].spelling));
            }
            return;
        }
        name_depth_[mention.name] = depth;
        for (const Mention* other : of_name_[mention.name]) {
            if (!statement_depth_[other->statement]) {
                statement_depth_[other->statement] = depth + static_cast<int>(other->latests);
                group.push_back(other->statement);
            }
        }
    }

    Draft& draft_;
    std::vector<std::vector<const Mention*>> of_statement_;
    std::vector<std::vector<const Mention*>> of_name_;
    std::vector<std::optional<int>> statement_depth_;
    std::vector<std::optional<int>> name_depth_;
    std::vector<int> least_depth_;
};

std::size_t loop_of(const Draft& draft, std::size_t statement, std::size_t latests,
                    syntax::Place place) {
    std::size_t loop = draft.statements[statement].loop;
    for (; latests > 0; --latests) {
        if (loop == 0) {
            throw Error(place, "`latest` needs a loop around it: a program with `begin` has no "
                               "other nested loops");
        }
        loop = draft.outer[loop];
    }
    return loop;
}

std::size_t common_loop(const Draft& draft, std::size_t a, std::size_t b) {
    while (a != b) {
        std::size_t& later = a > b ? a : b;
        later = draft.outer[later];
    }
    return a;
}

/// A global is frozen, so a nested loop can only give it a value, and only that of one loop out.
void check_definition(const Draft& draft, const DraftStatement& equation,
                      const std::vector<Mention>& mentions) {
    const Name& name = draft.names[*equation.defines];
    const Keyword keyword = equation.written->keyword;
    const bool iterates = keyword == Keyword::First || keyword == Keyword::Next;
    const std::size_t reach = iterates ? equation.loop : draft.outer[equation.loop];
    if (name.loop == equation.loop || name.loop == reach) {
        return;
    }
    const auto outside = std::find_if(mentions.begin(), mentions.end(), [&](const Mention& use) {
        const std::size_t loop = loop_of(draft, use.statement, use.latests, use.place);
        return use.name == *equation.defines && common_loop(draft, loop, reach) != reach;
    });
    throw Error(equation.written->name.place,
                iterates
                    ? fmt::format("`{}` is also mentioned outside this loop, at line {}, so it "
                                  "is frozen here and has no `first` or `next`",
                                  name.spelling, outside->place.line)
                    : fmt::format("`{}` is mentioned at line {}, more than one loop further "
                                  "out: a loop gives values only to the loop around it",
                                  name.spelling, outside->place.line));
}

} // namespace

void place_in_loops(Draft& draft) {
    const std::vector<Mention> mentions = mentions_in(draft);
    const bool is_flat = draft.outer.size() == 1;
    if (is_flat) {
        DepthInference(draft, mentions).infer();
    }
    for (Occurrence& use : draft.occurrences) {
        use.loop = loop_of(draft, use.statement, use.latests, use.written->place);
    }
    std::vector<bool> met(draft.names.size());
    for (const Mention& mention : mentions) {
        Name& name = draft.names[mention.name];
        const std::size_t loop = loop_of(draft, mention.statement, mention.latests, mention.place);
        if (!name.is_input()) {
            name.loop = met[mention.name] ? common_loop(draft, name.loop, loop) : loop;
            met[mention.name] = true;
        } else if (is_flat && loop != 0) {
            throw Error(mention.place,
                        fmt::format("the input `{0}` belongs to the outermost loop: in a nested "
                                    "one write `latest {0}`",
                                    name.spelling));
        }
    }
    for (const DraftStatement& statement : draft.statements) {
        if (statement.defines) {
            check_definition(draft, statement, mentions);
        }
    }
}

} // namespace uriel::engine::lucid
