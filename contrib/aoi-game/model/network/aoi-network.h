// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_NETWORK_H
#define AOI_NETWORK_H

#include "aoi-coordinator.h"
#include "aoi-node-group.h"

#include "ns3/aoi-reception-model.h"

namespace ns3
{

class AoiNetDevice;

/**
 * @ingroup aoi-engine
 * A slotted network in which all nodes hear the same. It runs slots by their numbers, and needs no
 * simulator, so a process may have many.
 *
 * A boundary at which anything changes is Change for each node concerned, and then FinishChanges.
 */
class AoiNetwork : public AoiNodeGroup
{
  public:
    /// The network whose reception model is at work in this thread.
    static AoiNetwork& GetDecoding();

    /// Let a reception model work while ns-3's defaults and run number are another network's.
    static void Detach(AoiReceptionModel& model);

    /// @param device what a reception model is shown of the node
    void AddNode(AoiNetDevice* device);
    void Change(uint32_t node, const AoiNodeRequest& request);

    /// Tell the nodes N and their ranks, call their policies, and grant the coming slot.
    void FinishChanges();

    /// The next slot that must be run, or AOI_NEVER.
    /// @param everyCollision false to pass over the collisions of which nobody hears
    uint64_t FindNextSlot(bool everyCollision);

    /// Run a slot, which must be no later than the one that FindNextSlot gave.
    void RunSlot(uint64_t slot);

    // These serve AoiSender.
    double AskForSignal(uint32_t node);
    void BackOff(uint32_t node);

    AoiReceptionModel* reception{nullptr}; ///< null for the collision rule
    AoiMonitorRule* rule{nullptr};
    AoiNetDevice* sink{nullptr};

  protected:
    /// A sender has not collided. By default it is given to Settle, and that is all.
    /// @param isDecoded false for a lone sender that the reception model did not get
    virtual void Carry(uint32_t node, bool isDecoded);

    /// Several nodes have sent. ListSenders says who.
    virtual void OnCollision()
    {
    }

    /// Judge a transmission, and answer it. Returns its fate, and whether its sender hears of a
    /// delivery.
    std::pair<AoiFate, bool> Settle(uint32_t node, const AoiAttempt& attempt);

    /// The senders of the slot that is running, but for those that have backed off.
    const std::vector<AoiSender>& ListSenders();

    AoiNetDevice& GetDevice(uint32_t node) const
    {
        return *m_devices[node];
    }

    /// Whether a reception model has asked for the node's signal.
    bool WasSignalRead(uint32_t node) const
    {
        return m_engine.GetRoster()[node].signalSlot != 0;
    }

  private:
    void NotifyBid(uint32_t node) final;

    /// The sink's packet wins its slot, or a schedule of saturated nodes would leave it none.
    bool CarryFromSink();

    /// Ask the reception model which senders get through, and carry their packets. Returns how many
    /// did send.
    size_t Decode();

    /// Abort if a policy needs the one outcome of a slot, which separate receivers do not have.
    void RefuseListeners() const;
    void GrantNextSlot();

    AoiCoordinator m_coordinator;
    bool m_isCountNew{false};
    bool m_areRanksStale{false};
    std::vector<AoiNetDevice*> m_devices;

    // Of the slot that is running.
    AoiFeedback m_feedback;
    bool m_isJudged{false};           ///< the monitor's rule has judged a packet
    std::vector<AoiSender> m_senders; ///< those of m_listedSlot
    uint64_t m_listedSlot{0};
    size_t m_sendersLeft{0}; ///< how many have not backed off
};

} // namespace ns3

#endif // AOI_NETWORK_H
