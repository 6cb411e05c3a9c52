using IcePipeline.Common;
using IcePipeline.Formats;
using IcePipeline.Formats.Weights;
using IcePipeline.Models.PyTorch;
using IcePipeline.Pipeline.Detect;

namespace IcePipeline.Models;

/// <summary>What the shapes of a file's weights cannot tell; null where the user did not say.</summary>
internal sealed record ImportSettings(Architecture? Architecture = null, Wavelet? Wavelet = null, double? Threshold = null, double? RowSeconds = null, double? ColumnMetres = null);

/// <summary>The trunk of a VGG, under our names.</summary>
internal sealed record BackboneWeights(Backbone Backbone, double Width, Safetensors Trunk);

/// <summary>Makes a model, or a backbone, of safetensors or a PyTorch state dict.</summary>
internal static class ModelImport
{
    private const double EvenOdds = 0.5;

    public static Model Read(string name, byte[] bytes, ImportSettings settings)
    {
        var file = Open(name, bytes);
        if (file.Metadata.ContainsKey(Model.CardKey))
        {
            var model = Model.FromBytes(Safetensors.Recognises(bytes) ? bytes : file.ToBytes(), name);
            var changed = Apply(settings, model.Card, name);
            return changed == model.Card ? model : Model.Create(changed, model.Weights, name);
        }

        var (weights, unplaced) = ForeignLayers.Rename(file.Weights);
        var joined = weights.ContainsKey("joins.0.weight");
        var network = Trunk(name, weights, unplaced) with { Architecture = joined ? Architecture.SkipWaveNet : Architecture.MsCnn };
        network = network with { Sides = weights.GetValueOrDefault("fuse.weight")?.Shape is [1, var sides and >= 1 and <= 5, 1, 1] ? (int)sides : 0 };
        if (unplaced.Count > 0 || network.Sides == 0)
        {
            var fault = unplaced.Count > 0 ? $"these networks have no place for {InputFile.List(unplaced)}" : "it has no layer that fuses side outputs";
            throw new UnusableInputException($"{name}: {fault}. Its VGG trunk can still begin a training, with 'icepipe train --backbone-weights'.");
        }

        if (joined && (settings.Architecture is null || settings.Wavelet is null))
        {
            throw new UnusableInputException($"{name}: it is a wavelet network, and its shapes do not tell which. Give --architecture (wave-net or skip-wave-net) and --wavelet.");
        }

        // A network that fuses four sides may have been saved with a fifth stage, which its output does not use.
        var used = network.Weights().Select(weight => weight.Name).ToHashSet();
        return Model.Create(Apply(settings, new ModelCard { Network = network, Threshold = EvenOdds }, name), weights.Where(entry => used.Contains(entry.Key)).ToDictionary(), name);
    }

    public static BackboneWeights ReadBackbone(string name, byte[] bytes)
    {
        var (weights, unplaced) = ForeignLayers.Rename(Open(name, bytes).Weights);
        var network = Trunk(name, weights, unplaced);
        var trunk = network.Weights().Where(weight => weight.Name.StartsWith("stages.", StringComparison.Ordinal)).ToDictionary(
            wanted => wanted.Name,
            wanted => weights.GetValueOrDefault(wanted.Name) is { } weight && weight.Shape.SequenceEqual(wanted.Shape) && Array.TrueForAll(weight.Values, float.IsFinite)
                ? weight
                : throw new UnusableInputException($"{name}: the trunk's {wanted.Name} is missing, holds NaN, or is not {string.Join('x', wanted.Shape)}."));
        return new BackboneWeights(network.Backbone, network.Width, new Safetensors(trunk, new Dictionary<string, string>()));
    }

    public static IReadOnlyDictionary<string, Weight> ReadWeights(string name, byte[] bytes) => Open(name, bytes).Weights;

    private static Safetensors Open(string name, byte[] bytes)
    {
        if (StateDictReader.Recognises(bytes))
        {
            return StateDictReader.Read(name, bytes, tensor => !ForeignLayers.IsSpare(tensor));
        }

        var file = Safetensors.Recognises(bytes) ? Safetensors.Read(name, bytes) : throw new UnusableInputException($"{name}: {InputFile.Foreign(bytes, "safetensors or a PyTorch state dict").Message}");
        return file with { Weights = file.Weights.Where(entry => !ForeignLayers.IsSpare(entry.Key)).ToDictionary() };
    }

    /// <summary>The backbone and width, by the count of convolutions in each stage and their channels.</summary>
    private static NetworkSpec Trunk(string name, Dictionary<string, Weight> weights, List<string> unplaced)
    {
        if (unplaced.Exists(tensor => tensor.EndsWith("running_mean", StringComparison.Ordinal)))
        {
            throw new UnusableInputException($"{name}: it has batch normalisation, which these networks lack. Use plain VGG-13 or VGG-16 weights.");
        }

        int[] depths = [.. Enumerable.Range(0, 5).Select(stage => Enumerable.Range(0, 9).Count(index => weights.ContainsKey($"stages.{stage}.{index}.weight"))).TakeWhile(depth => depth > 0)];
        long?[] channels = [.. depths.Select((_, stage) => weights.GetValueOrDefault($"stages.{stage}.0.weight")?.Shape is [var outputs, ..] ? outputs : default(long?))];

        // The roundest width that gives these channels.
        var widths = Enumerable.Range(0, 14).SelectMany(power => Enumerable.Range(1, 2 << power).Select(count => (double)count / (1 << power)));
        return widths.SelectMany(width => new[] { Backbone.Vgg16, Backbone.Vgg13 }.Select(backbone => new NetworkSpec(Backbone: backbone, Width: width, Sides: depths.Length)))
            .FirstOrDefault(spec => depths.Length > 0 && depths.Index().All(stage => spec.Convolutions(stage.Index) == stage.Item && spec.Channels(stage.Index) == channels[stage.Index]))
            ?? throw new UnusableInputException(depths.Length == 0
                ? $"{name}: no VGG trunk was found among {InputFile.List(unplaced)}."
                : $"{name}: a trunk of {string.Join('+', depths)} convolutions with {string.Join(", ", channels)} channels is not VGG-13 or VGG-16 at any width.");
    }

    private static ModelCard Apply(ImportSettings settings, ModelCard card, string name)
    {
        var network = card.Network is NetworkSpec known ? known with { Architecture = settings.Architecture ?? known.Architecture, Wavelet = settings.Wavelet ?? known.Wavelet } : card.Network;
        if ((network?.Architecture == Architecture.MsCnn) != (card.Network?.Architecture == Architecture.MsCnn) || (settings.Architecture is { } asked && asked != network?.Architecture))
        {
            throw new UnusableInputException($"{name}: its layers are not those of --architecture {settings.Architecture}.");
        }

        var preparation = card.Preparation with { RowSeconds = settings.RowSeconds ?? card.Preparation.RowSeconds, ColumnMetres = settings.ColumnMetres ?? card.Preparation.ColumnMetres };
        if (settings.Threshold is not (null or (> 0 and < 1)) || preparation is not { RowSeconds: >= 1e-12 and <= 1e-6, ColumnMetres: >= 0.01 and <= 1e4 })
        {
            throw new UnusableInputException("--threshold must be above 0 and below 1, --row-ns from 0.001 to 1000, and --column-m from 0.01 to 10000.");
        }

        var changed = card with { Network = network, Preparation = preparation, Threshold = settings.Threshold ?? card.Threshold };

        // The validation was of the model as it was.
        return changed == card || card.Training is null ? changed : changed with { Training = card.Training with { Validation = null } };
    }
}
