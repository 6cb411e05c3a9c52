using IcePipeline.Common;
using IcePipeline.Outputs;

namespace IcePipeline.Campaigns.ResultFolders;

/// <summary>Files that are made together, with the frames behind them: one segment's, or the report's.</summary>
/// <param name="Name">The segment's id, for messages.</param>
/// <param name="Stage">Where its files wait until they are published. See <see cref="StagedTree"/>.</param>
internal sealed record ResultPart(string Name, string Stage, IReadOnlyList<ResultFrame> Frames, IReadOnlyList<WrittenFile> Files)
{
    public const int CurrentVersion = 1;

    public int FormatVersion { get; init; } = CurrentVersion;

    /// <summary>Equal for two parts with the same frames and the same bytes.</summary>
    public string Digest() => Digests.OfValues(Frames, Files)[..32];
}
