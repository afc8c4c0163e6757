// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_COMPAT_H
#define AOI_COMPAT_H

// Everything that differs between ns-3 releases, found by feature detection: source trees do
// not generate version-defines.h by default.

#include "ns3/application.h"
#include "ns3/enum.h"

#include <type_traits>

namespace ns3
{
namespace aoi_detail
{
template <typename Member, typename = void>
struct EnumAccessorDeducesType : std::false_type
{
};

template <typename Member>
struct EnumAccessorDeducesType<Member,
                               std::void_t<decltype(MakeEnumAccessor(std::declval<Member>()))>>
    : std::true_type
{
};

template <typename Type, typename = void>
struct AssignsStreams : std::false_type
{
};

template <typename Type>
struct AssignsStreams<Type, std::void_t<decltype(&Type::AssignStreams)>> : std::true_type
{
};

class ApplicationWithStreams : public Application
{
  public:
    virtual int64_t AssignStreams(int64_t stream) = 0;
};
} // namespace aoi_detail

/// Application with a virtual AssignStreams, which it has from ns-3.42 on.
using AoiApplication = std::conditional_t<aoi_detail::AssignsStreams<Application>::value,
                                          Application,
                                          aoi_detail::ApplicationWithStreams>;

/// MakeEnumAccessor, which takes the enum as a template argument from ns-3.41 on.
template <typename Enum, typename Owner>
Ptr<const AttributeAccessor>
MakeAoiEnumAccessor(Enum Owner::* member)
{
    if constexpr (aoi_detail::EnumAccessorDeducesType<Enum Owner::*>::value)
    {
        return MakeEnumAccessor(member);
    }
    else
    {
        return MakeEnumAccessor<Enum>(member);
    }
}

template <typename Enum, typename Owner>
Ptr<const AttributeAccessor>
MakeAoiEnumAccessor(void (Owner::*set)(Enum), Enum (Owner::*get)() const)
{
    if constexpr (aoi_detail::EnumAccessorDeducesType<Enum Owner::*>::value)
    {
        return MakeEnumAccessor(set, get);
    }
    else
    {
        return MakeEnumAccessor<Enum>(set, get);
    }
}
} // namespace ns3

#endif // AOI_COMPAT_H
