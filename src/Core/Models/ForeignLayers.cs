using System.Globalization;
using System.Text.RegularExpressions;
using IcePipeline.Formats.Weights;

namespace IcePipeline.Models;

/// <summary>Gives our names to the layers of torchvision's VGG and of the usual HED and RCF code.</summary>
internal static partial class ForeignLayers
{
    private const RegexOptions Plain = RegexOptions.ExplicitCapture | RegexOptions.NonBacktracking;

    private static readonly string[] Ordinals = ["One", "Two", "Thr", "Fou", "Fiv"];

    /// <summary>VGG's classifier, and the fixed bilinear kernels that some code saves with its weights.</summary>
    public static bool IsSpare(string name) => Spare().IsMatch(name);

    /// <summary>The weights under our names, with a colour first layer summed to grey, and the names that have no place.</summary>
    public static (Dictionary<string, Weight> Weights, List<string> Unplaced) Rename(IReadOnlyDictionary<string, Weight> foreign)
    {
        static string LayerOf(string name) => Prefix().Replace(name[..Math.Max(0, name.LastIndexOf('.'))], "");

        var trunk = Trunk([.. foreign.Where(entry => entry.Value.Shape is [_, _, 3, 3]).Select(entry => LayerOf(entry.Key))]);
        var (weights, unplaced) = (new Dictionary<string, Weight>(), new List<string>());
        foreach (var (name, weight) in foreign)
        {
            var (layer, role) = (trunk.GetValueOrDefault(LayerOf(name)) ?? Head(LayerOf(name)), name[(name.LastIndexOf('.') + 1)..]);
            if (layer is null || role is not ("weight" or "bias") || !weights.TryAdd($"{layer}.{role}", layer == "stages.0.0" ? Grey(weight) : weight))
            {
                unplaced.Add(name);
            }
        }

        return (weights, unplaced);
    }

    private static Dictionary<string, string> Trunk(HashSet<string> layers)
    {
        var places = layers.Select(layer => Staged().Match(layer)).Where(match => match.Success)
            .Select(match => (Layer: match.Value, Stage: StageOf(match), Order: Number(match, "order"))).ToList();

        // In one flat sequence a convolution follows the last one's ReLU, or that and the pooling which ends a stage.
        var (stage, previous) = (0, int.MaxValue);
        foreach (var match in layers.Select(layer => Flat().Match(layer)).Where(match => match.Success).OrderBy(match => Number(match, "order")))
        {
            var order = Number(match, "order");
            places.Add((match.Value, stage += order - previous > 2 ? 1 : 0, previous = order));
        }

        return places.GroupBy(place => place.Stage)
            .SelectMany(group => group.OrderBy(place => place.Order).Select((place, index) => (place.Layer, $"stages.{group.Key}.{index}"))).ToDictionary();
    }

    private static string? Head(string layer) =>
        Side().Match(layer) is { Success: true } side ? $"sides.{StageOf(side)}" : Fuse().IsMatch(layer) ? "fuse" : Join().IsMatch(layer) ? layer : null;

    /// <summary>What the layer would give for a grey picture repeated in all three colours.</summary>
    private static Weight Grey(Weight weight) => weight.Shape is [var outputs, 3, 3, 3]
        ? new Weight([outputs, 1, 3, 3], [.. weight.Values.Chunk(27).SelectMany(kernel => Enumerable.Range(0, 9).Select(tap => kernel[tap] + kernel[9 + tap] + kernel[18 + tap]))])
        : weight;

    private static int StageOf(Match match) =>
        match.Groups["ours"].Success ? Number(match, "ours") : match.Groups["word"].Success ? Array.IndexOf(Ordinals, match.Groups["word"].Value) : Number(match, "stage") - 1;

    private static int Number(Match match, string group) => int.Parse(match.Groups[group].Value, CultureInfo.InvariantCulture);

    [GeneratedRegex(@"^((module|_orig_mod|model|net|vgg|vgg13|vgg16|backbone)\.)+", Plain)]
    private static partial Regex Prefix();

    [GeneratedRegex(@"^(stages\.(?<ours>[0-4])|(conv|stage|block)(?<stage>[1-5])|(net|module)Vgg(?<word>One|Two|Thr|Fou|Fiv))[._](?<order>[0-9]{1,2})$", Plain)]
    private static partial Regex Staged();

    [GeneratedRegex(@"^(features\.)?(?<order>[0-9]{1,2})$", Plain)]
    private static partial Regex Flat();

    [GeneratedRegex(@"^(sides\.(?<ours>[0-4])|(score[_-]?dsn|dsn|side|score)_?(?<stage>[1-5])|(net|module)Score(?<word>One|Two|Thr|Fou|Fiv))$", Plain)]
    private static partial Regex Side();

    [GeneratedRegex(@"^(fuse|score_final|score_fuse|new[_-]score[_-]weighting|(net|module)Combine\.0)$", Plain)]
    private static partial Regex Fuse();

    [GeneratedRegex(@"^joins\.[0-3]$", Plain)]
    private static partial Regex Join();

    [GeneratedRegex(@"(^|\.)(classifier\.|fc[6-8]\.|(weight_)?deconv|upsample)", Plain)]
    private static partial Regex Spare();
}
