using System.Text.Json.Serialization;
using IcePipeline.Common;
using IcePipeline.Storage;
using IcePipeline.Training;

namespace IcePipeline.Campaigns.TrainingData;

internal enum SplitBy
{
    Segment,
    Season,
}

/// <summary>Where frames and their labels lie, as the silos see them. The two may be the same.</summary>
internal sealed record LabelledFolder(string Frames, string Labels)
{
    /// <summary>Further files and folders of frames, for a result that had several inputs.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<string>? MoreFrames { get; init; }

    /// <summary>Refuses any other address than a path or a prefix, before it is stored or repeated.</summary>
    public LabelledFolder Addressable() => Array.TrueForAll([Frames, Labels, .. MoreFrames ?? []], location => Locations.IsLocation(location) && !(Locations.IsBlob(location) && location.Contains('?')))
        ? this
        : throw new UnusableInputException("Frames and labels must be paths, or az://CONTAINER/PREFIX.");

    /// <summary>Refuses a location that is not there, or is not for this process to read, and gives the one spelling of one that is.</summary>
    public LabelledFolder Resolved()
    {
        var (frames, labels) = (Existing(Addressable().Frames), Existing(Labels));
        return Labels != Frames && Locations.IsFile(labels)
            ? throw new UnusableInputException($"{Labels}: give the folder of the labels, not one file.")
            : new(frames, labels) { MoreFrames = MoreFrames?.Select(Existing).ToArray() };

        static string Existing(string location) => !Locations.MayRead(location) ? throw new UnusableInputException($"{location} is outside the silo's roots.")
            : Locations.IsFolder(location) || Locations.IsFile(location) ? Locations.Resolve(location)
            : throw new UnusableInputException($"{location}: there is no such file or folder.");
    }
}

/// <summary>What a job learns from, and what it is judged on.</summary>
internal sealed record DataRequest
{
    public LabelledFolder? Folder { get; init; }

    /// <summary>With no folder, how many scenes to learn from.</summary>
    public int SimulatedScenes { get; init; }

    /// <summary>Test frames that the user has set apart.</summary>
    public LabelledFolder? Test { get; init; }

    /// <summary>With no <see cref="Test"/>, the share of the frames to set apart.</summary>
    public double TestShare { get; init; }

    /// <summary>The seasons of this year and later are the test frames, whatever <see cref="TestShare"/> is.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? TestFromYear { get; init; }

    public double ValidationShare { get; init; } = 0.1;

    public int MaxValidationFrames { get; init; } = 96;

    public SplitBy SplitBy { get; init; }

    public IReadOnlyList<Augmentation> Augmentation { get; init; } = [];

    /// <summary>Whether what has no label is background. Null: only in simulated frames.</summary>
    public bool? CompleteLabels { get; init; }

    public int Seed { get; init; } = 1;

    public IEnumerable<string> Faults()
    {
        (bool Holds, string Fault)[] rules =
        [
            (Folder is null ? SimulatedScenes >= (Test is null ? 1 : 0) : SimulatedScenes == 0, "give either a folder of labelled frames or --simulated N, with N at least 1"),
            (TestFromYear is null || (Folder is not null && Test is null), "--test-from needs a folder of labelled frames, and no --test"),
            (SimulatedScenes <= 1_000_000, "--simulated is at most 1,000,000"),
            (ValidationShare is > 0 and <= 0.5 && TestShare is >= 0 and <= 0.5, "a share of the frames must be above 0 and at most 0.5"),
            (MaxValidationFrames is >= 0 and <= 10_000, "--validation-frames must be from 0 to 10,000"),
        ];
        return rules.Where(rule => !rule.Holds).Select(rule => rule.Fault);
    }
}
