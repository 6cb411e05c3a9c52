using System.CommandLine;
using IcePipeline.Campaigns.TrainingData;
using IcePipeline.Client.Cluster;
using IcePipeline.Client.Commands;
using IcePipeline.Common;
using IcePipeline.Storage;
using IcePipeline.Training;

namespace IcePipeline.Client.Training;

internal enum Unlabelled
{
    Ignore,
    Background,
}

/// <summary>The flags that say what to learn from.</summary>
internal sealed class DataOptions
{
    private static readonly DataRequest Defaults = new();

    private readonly Argument<string?> frames = new("DIR") { Description = "A folder of labelled frames, of any depth.", Arity = ArgumentArity.ZeroOrOne };
    private readonly Option<string?> labels = new("--labels") { Description = "The folder of their labels. [default: DIR]", HelpName = "DIR" };
    private readonly Option<int?> simulated = new("--simulated") { Description = "Learn from this many simulated scenes, instead of a folder.", HelpName = "N" };
    private readonly Option<SplitBy?> splitBy = Options.Choice<SplitBy>("--split-by", "What is held out whole. [default: segment]");
    private readonly Option<int?> testFrom = new("--test-from") { Description = "Learn from the seasons before this year, and score on the others, season by season.", HelpName = "YEAR" };
    private readonly Option<double> validationShare = Options.WithDefault("--validation-share", Defaults.ValidationShare, "About this share of a folder's frames is held out for validation.");
    private readonly Option<int> validationFrames = Options.WithDefault("--validation-frames", Defaults.MaxValidationFrames, "The most frames scored after each epoch; 0 holds none out.");
    private readonly Option<Unlabelled?> unlabelled = Options.Choice<Unlabelled>("--unlabelled", "What lies below the deepest label, and in a label's gaps. [default: ignore, but background in simulated frames]");
    private readonly Option<string?> augment = new("--augment")
    {
        Description = "none, or a list of: paper (scales and flip), scales, flip, gain, noise, stretch. [default: paper, but none with --simulated]",
        HelpName = "LIST",
    };

    /// <summary>Refuses a location that is not there, and gives the one spelling of one that is. A cluster's silos do that themselves.</summary>
    public static LabelledFolder Locate(Invocation call, string frames, string? labels) => ClusterFlags.IsGiven(call)
        ? new LabelledFolder(Locations.Absolute(frames), Locations.Absolute(labels ?? frames)).Addressable()
        : new LabelledFolder(frames, labels ?? frames).Resolved();

    public void AddTo(Command command)
    {
        command.Add(frames);
        Array.ForEach<Option>([labels, simulated, splitBy, testFrom, validationShare, validationFrames, augment, unlabelled], command.Add);
    }

    /// <param name="paper">The paper augments.</param>
    public DataRequest Read(Invocation call, int seed, bool paper, bool paperTakesLabelsAsComplete)
    {
        if ((call.Get(frames) is null) == (call.Get(simulated) is null) || (call.Get(frames) is null && call.Get(labels) is not null))
        {
            throw new UnusableInputException("Give either a folder of labelled frames (with --labels DIR if their labels lie elsewhere), or --simulated N.");
        }

        return new DataRequest
        {
            Folder = call.Get(frames) is { } folder ? Locate(call, folder, call.Get(labels)) : null,
            SimulatedScenes = call.Get(simulated) ?? 0,
            SplitBy = call.Get(splitBy) ?? SplitBy.Segment,
            TestFromYear = call.Get(testFrom),
            ValidationShare = call.Get(validationShare),
            MaxValidationFrames = call.Get(validationFrames),
            Augmentation = [.. (call.Get(augment) ?? (paper || call.Get(simulated) is null ? "paper" : "none")).Split(',', StringSplitOptions.TrimEntries).SelectMany(Kinds).Distinct().Order()],
            CompleteLabels = call.Get(unlabelled) is { } meaning ? meaning == Unlabelled.Background : paper ? paperTakesLabelsAsComplete : null,
            Seed = seed,
        };
    }

    private static Augmentation[] Kinds(string word) => word.ToLowerInvariant() switch
    {
        "none" => [],
        "paper" => [Augmentation.Scales, Augmentation.Flip],
        _ when word.All(char.IsLetter) && Enum.TryParse<Augmentation>(word, ignoreCase: true, out var kind) => [kind],
        _ => throw new UnusableInputException($"--augment takes none, paper, scales, flip, gain, noise and stretch, with commas between them, not '{word}'."),
    };
}
