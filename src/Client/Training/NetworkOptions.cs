using System.CommandLine;
using IcePipeline.Client.Commands;
using IcePipeline.Common;
using IcePipeline.Formats.Weights;
using IcePipeline.Methods;
using IcePipeline.Models;
using IcePipeline.Pipeline.Detect;
using IcePipeline.Pipeline.Detect.Segmenters;
using IcePipeline.Training;

namespace IcePipeline.Client.Training;

/// <summary>The flags that choose a network.</summary>
internal sealed class NetworkOptions
{
    private readonly Option<Architecture?> architecture = Options.Choice<Architecture>("--architecture", "The network. [default: skip-wave-net, or the task's own]");
    private readonly Option<Wavelet?> wavelet = Options.Choice<Wavelet>("--wavelet", "An edge network's wavelet. [default: db2; dmey in the paper's recipe]");
    private readonly Option<int?> sides = new("--sides") { Description = "How many of an edge network's stages have a side output. [default: 5]", HelpName = "N" };
    private readonly Option<Backbone?> backbone = Options.Choice<Backbone>("--backbone", "An edge network's trunk. [default: vgg16]");
    private readonly Option<double?> width = new("--width") { Description = "The share of the paper's channels. [default: 0.25, or the task's own]", HelpName = "X" };
    private readonly Option<SegmenterHead?> head = Options.Choice<SegmenterHead>("--head", "How a segmenter gives classes: by a score for each, as in the papers, or by counting where they begin.");
    private readonly Option<double?> denoiser = new("--denoiser") { Description = "Clean a segmenter's pictures with a DRUNet of this width, which is trained beside it.", HelpName = "WIDTH" };
    private readonly Option<string?> backboneWeights = new("--backbone-weights")
    {
        Description = "Begin with a published state dict: VGG-13 or VGG-16, which sets --backbone and --width; or for a segmenter its ResNet or DRUNet.",
        HelpName = "FILE",
    };

    /// <param name="one">The command trains one network, and not a study's several.</param>
    public void AddTo(Command command, bool one) =>
        Array.ForEach<Option>([.. one ? [architecture, wavelet, sides] : Array.Empty<Option>(), backbone, width, head, denoiser, backboneWeights], command.Add);

    /// <summary>The network, and the weights of a part of it if a file gives them.</summary>
    /// <param name="fixedByModel">The basis is a model to fine-tune, which flags may only narrow.</param>
    public (INetworkSpec Network, Safetensors? Part) Read(Invocation call, Method method, INetworkSpec basis, bool fixedByModel)
    {
        var file = call.Get(backboneWeights);
        if (fixedByModel && file is not null)
        {
            throw new UnusableInputException("Give --from or --backbone-weights, not both.");
        }

        if (call.Get(architecture) is { } asked && !method.Training.Architectures.Contains(asked))
        {
            throw new UnusableInputException($"--task {method.Name} takes --architecture {string.Join(" or ", method.Training.Architectures.Select(Options.Spelling))}.");
        }

        var (network, part) = basis is SegmenterSpec segmenter ? Segmenter(call, segmenter, file) : Edges(call, (NetworkSpec)basis, file);
        var narrows = basis is NetworkSpec wide && !network.Faults().Any() && Pruning.CanNarrow(wide, (NetworkSpec)network);
        return !fixedByModel || network.Equals(basis) || narrows ? (network, part) : throw AnotherNetwork(basis is NetworkSpec edges ? $"{edges}, with {edges.Sides} sides" : $"{basis}");
    }

    private static UnusableInputException AnotherNetwork(string given) => new($"The weights to begin with are those of {given}. Leave out the flags that ask for another network.");

    private (INetworkSpec, Safetensors?) Edges(Invocation call, NetworkSpec basis, string? file)
    {
        if (call.Get(head) is not null || call.Get(denoiser) is not null)
        {
            throw new UnusableInputException("--head and --denoiser are for a task that gives classes, such as --task segmentation.");
        }

        var trunk = file is null ? null : ModelImport.ReadBackbone(file, ModelRegistry.ReadFile(file));
        var given = trunk is null ? basis : basis with { Backbone = trunk.Backbone, Width = trunk.Width };
        var network = new NetworkSpec(
            call.Get(architecture) ?? given.Architecture, call.Get(wavelet) ?? given.Wavelet, call.Get(backbone) ?? given.Backbone, call.Get(width) ?? given.Width, call.Get(sides) ?? given.Sides);
        return trunk is null || network.Trunk() == given.Trunk() ? (network, trunk?.Trunk) : throw AnotherNetwork(given.Trunk());
    }

    private (INetworkSpec, Safetensors?) Segmenter(Invocation call, SegmenterSpec basis, string? file)
    {
        if (call.Get(wavelet) is not null || call.Get(sides) is not null || call.Get(backbone) is not null)
        {
            throw new UnusableInputException("--wavelet, --sides and --backbone are for edge networks, and this task gives classes.");
        }

        var network = new SegmenterSpec(
            call.Get(architecture) ?? basis.Architecture, basis.Classes, call.Get(width) ?? basis.Width, call.Get(head) ?? basis.Head, call.Get(denoiser) ?? basis.DenoiserWidth);
        return (network, file is null || network.Faults().Any() ? null : PretrainedParts.Read(file, ModelRegistry.ReadFile(file), network));
    }
}
