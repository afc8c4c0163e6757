// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_HELPER_H
#define AOI_HELPER_H

#include "aoi-medium-helper.h"

#include "ns3/aoi-channel.h"

#include <memory>
#include <string>
#include <utility>

namespace ns3
{
/// @ingroup aoi-helpers
/// Builds one slotted network, for one simulation: a channel, a monitor and any number of nodes.
class AoiHelper : public AoiMediumHelper
{
  public:
    /// Nodes run the paper's learner until SetPolicy says otherwise.
    AoiHelper();

    /// Replace the channel's error model by one that loses packets independently.
    /// @param chance the probability, from 0 to 1, of losing a packet that would have got through
    void SetLoss(double chance);

    /// Give the channel a reception model, which decides which of a slot's senders get through.
    /// @param type the TypeId name of an AoiReceptionModel, such as "ns3::AoiCaptureModel"
    /// @param attributes pairs of an attribute's name and its value
    template <typename... Attributes>
    void SetReception(const std::string& type, Attributes&&... attributes)
    {
        SetReception(ObjectFactory(type, std::forward<Attributes>(attributes)...));
    }

    /// Give the channel an AoiReceptionModel from this factory.
    void SetReception(const ObjectFactory& factory);

    /// Get the channel. It is created, from the attribute defaults then in force, by the first call
    /// that needs it, such as this one or an Install.
    Ptr<AoiChannel> GetChannel() const;
};
} // namespace ns3

#endif // AOI_HELPER_H
