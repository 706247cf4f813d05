#include "logic/data/measures.hpp"

#include "logic/data/operators.hpp"
#include "logic/terms/build.hpp"

#include <algorithm>

namespace uriel::logic {

Terms ranks_of(Term measure) {
    const Type type = measure.type();
    if (type == Type::integer()) {
        return {measure};
    }
    if (type.is_collection() || type.is(TypeKind::Map)) {
        return {
            make(DataOp::Size, {type.is(TypeKind::Map) ? make(DataOp::Keys, {measure}) : measure})};
    }
    if (type.is(TypeKind::Data) && !type.datatype().name.empty()) {
        return {make(DataOp::Height, {measure})};
    }
    if (!type.is(TypeKind::Data) && !type.is(TypeKind::Pair)) {
        throw TypeError(
            "a measure is an integer, a collection, a datatype or a tuple of those, not " +
            type.to_string());
    }
    const bool is_written_out = measure.is(Op::Pair) || is(measure, DataOp::Construct);
    Terms ranks;
    for (std::size_t part = 0; part < type.parts().size(); ++part) {
        const Terms more =
            ranks_of(is_written_out ? measure[part] : select(measure, std::to_string(part + 1)));
        ranks.insert(ranks.end(), more.begin(), more.end());
    }
    return ranks;
}

// No chain descends for ever: its first rank never rises, and falls only among the naturals, so it
// comes to rest; from there on the same holds of the second, and so on.
Term is_below(Term smaller, Term larger) {
    const Terms low = ranks_of(smaller);
    const Terms high = ranks_of(larger);
    std::size_t rank = std::min(low.size(), high.size()) - 1;
    Term below = within(numeral(0), low[rank], high[rank]);
    while (rank-- > 0) {
        below = either(within(numeral(0), low[rank], high[rank]),
                       both(equal(low[rank], high[rank]), below));
    }
    return below;
}

} // namespace uriel::logic
