// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-channel.h"

#include "ns3/aoi-compat.h"
#include "ns3/aoi-hooks.h"
#include "ns3/aoi-ideal-carrier.h"
#include "ns3/aoi-own-object.h"
#include "ns3/boolean.h"
#include "ns3/uinteger.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(AoiChannel);

TypeId
AoiChannel::GetTypeId()
{
    const auto live = [](Ptr<const AttributeAccessor> accessor) {
        return MakeAoiLiveAccessor(accessor, &AoiChannel::NotifyChange);
    };
    static TypeId tid =
        TypeId("ns3::AoiChannel")
            .SetParent<AoiMedium>()
            .SetGroupName("AoiGame")
            .AddConstructor<AoiChannel>()
            .AddAttribute("Slot",
                          "The duration of a slot. Fixed once the first node has joined.",
                          TimeValue(MilliSeconds(1)),
                          MakeTimeAccessor(&AoiChannel::SetSlot, &AoiChannel::GetSlot),
                          MakeTimeChecker(NanoSeconds(1)))
            .AddAttribute(
                "FrameSlots",
                "Slots in a frame. Fixed once the first node has joined.",
                UintegerValue(1000),
                MakeUintegerAccessor(&AoiChannel::SetFrameSlots, &AoiChannel::GetFrameSlots),
                MakeUintegerChecker<uint64_t>(1, MAX_FRAME_SLOTS))
            .AddAttribute(
                "ErrorModel",
                "Decides whether a packet that is alone in its slot is lost.",
                PointerValue(),
                live(MakeAoiOwnObjectAccessor(MakePointerAccessor(&AoiChannel::m_errorModel))),
                MakeAoiOwnObjectChecker<ErrorModel>())
            .AddAttribute(
                "Reception",
                "Decides which of a slot's senders get through; without one, only a lone sender "
                "does.",
                PointerValue(),
                live(MakeAoiOwnObjectAccessor(MakePointerAccessor(&AoiChannel::m_reception))),
                MakeAoiOwnObjectChecker<AoiReceptionModel>())
            .AddAttribute("VectorUnit",
                          "The widest instructions to use. Results do not depend on it.",
                          EnumValue(AOI_VECTOR_BEST),
                          live(MakeAoiEnumAccessor(&AoiChannel::m_vectorUnit)),
                          MakeEnumChecker(AOI_VECTOR_BEST,
                                          "Best",
                                          AOI_VECTOR_PORTABLE,
                                          "Portable",
                                          AOI_VECTOR_AVX2,
                                          "Avx2",
                                          AOI_VECTOR_AVX512,
                                          "Avx512"))
            .AddAttribute(
                "Packets",
                "all: each delivery is a packet. watched: a packet is built only while a trace, "
                "device or application could see it, which is faster and gives the same results. A "
                "socket or protocol handler of your own on the sink may then get nothing.",
                EnumValue(AOI_PACKETS_ALL),
                live(MakeAoiEnumAccessor(&AoiChannel::m_packets)),
                MakeEnumChecker(AOI_PACKETS_ALL, "all", AOI_PACKETS_WATCHED, "watched"))
            .AddAttribute(
                "FixedModels",
                "A promise that makes watched faster with a rule, an error model or a reception "
                "model: none "
                "reads the clock or serves another channel, and no node moves by itself.",
                BooleanValue(false),
                live(MakeBooleanAccessor(&AoiChannel::m_hasFixedModels)),
                MakeBooleanChecker())
            .AddTraceSource("Collision",
                            "A slot with two or more senders ended.",
                            MakeAoiWatchedAccessor(&AoiChannel::m_collisionTrace,
                                                   &AoiChannel::NotifyWatchers,
                                                   &AoiChannel::CatchUp),
                            "ns3::AoiChannel::CollisionCallback");
    return tid;
}

AoiChannel::AoiChannel()
{
    m_carrier = std::make_unique<AoiIdealCarrier>(*this);
}

void
AoiChannel::DoDispose()
{
    m_errorModel = nullptr;
    m_reception = nullptr;
    AoiMedium::DoDispose();
}

Ptr<ErrorModel>
AoiChannel::GetErrorModel() const
{
    return m_errorModel;
}

Ptr<AoiReceptionModel>
AoiChannel::GetReceptionModel() const
{
    return m_reception;
}

void
AoiChannel::NotifyChange()
{
    m_carrier->NotifyChange();
}

void
AoiChannel::NotifyWatchers()
{
    m_carrier->NotifyWatchers();
}

void
AoiChannel::CatchUp()
{
    m_carrier->CatchUp();
}

} // namespace ns3
