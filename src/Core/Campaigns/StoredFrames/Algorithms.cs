namespace IcePipeline.Campaigns.StoredFrames;

/// <summary>Part of each stored result's key. Raise one when the same input would give another result.</summary>
internal static class Algorithms
{
    /// <summary>Reading, preparation, the network and suppression.</summary>
    public const int InferenceVersion = 4;

    /// <summary>Linking crests into layers.</summary>
    public const int PickingVersion = 1;
}
