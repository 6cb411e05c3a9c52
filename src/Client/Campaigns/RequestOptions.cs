using System.CommandLine;
using IcePipeline.Client.Commands;
using IcePipeline.Contracts;
using IcePipeline.Outputs.Exports;

namespace IcePipeline.Client.Campaigns;

/// <summary>The settings of a campaign, as <c>run</c> and <c>schedule add</c> both take them.</summary>
internal static class RequestOptions
{
    private static readonly Option<string?> Labels = new("--labels") { Description = "Score against the labels in this folder, and pick layers at the best threshold for them.", HelpName = "DIR" };

    private static readonly Option<double?> Threshold = new("--threshold")
    {
        Description = "The probability from which a crest counts as a layer. Changing it infers nothing. [default: the model's]",
        HelpName = "P",
    };

    private static readonly Option<double> TransectKm = new("--transect-km") { Description = "The length of a transect along the ground.", HelpName = "KM", DefaultValueFactory = _ => 250 };

    private static readonly Option<string[]> Export = new("--export")
    {
        Description = $"Formats to write beside the CSV tables: any of {string.Join(',', ExportFormats.Names)}, or all, or none. Changing it infers nothing. [default: {string.Join(',', ExportFormats.Usual)}]",
        HelpName = "FORMATS",
    };

    private static readonly Option<string?> Stakes = new("--stakes") { Description = "Check the accumulation against the stake or core records in this SUMup table.", HelpName = "FILE" };

    private static readonly Option<double?> StakeRadiusKm = new("--stake-radius-km") { Description = "How far from a stake the radar's accumulation is averaged. [default: 5]", HelpName = "KM" };

    private static readonly Option<Engine?> NetworkEngine =
        Options.Choice<Engine>("--engine", "What runs the network. They differ only in rounding. [default: simd for edge networks on a CPU, otherwise torch]");

    private static readonly Option<string?> Product = new("--product")
    {
        Description = "The product to trace in each segment, such as deconv, uwb or img_02; or several, the best first: deconv,main. [default: the main one]",
        HelpName = "NAMES",
    };

    private static readonly Option<string?> Corrections = new("--corrections")
    {
        Description = "A table of corrections, a dated core, or a folder of layer files from the picker. They are kept in the result folder, and apply in every later run. It infers nothing.",
        HelpName = "PATH",
    };

    private static readonly FirnFlags Firn = new();

    public static Argument<string[]> Inputs(string description)
    {
        var inputs = new Argument<string[]>("INPUT") { Description = description, Arity = ArgumentArity.OneOrMore };

        // A list of inputs would otherwise take in a mistyped flag.
        inputs.Validators.Add(result =>
        {
            foreach (var flag in result.Tokens.Where(token => token.Value.StartsWith("--", StringComparison.Ordinal)))
            {
                result.AddError($"Unrecognized command or argument '{flag.Value}'.");
            }
        });
        return inputs;
    }

    public static Verb WithRequestOptions(this Verb verb)
    {
        Array.ForEach<Option>([.. SelectionFlags.All, Product, NetworkEngine, Labels, Threshold, TransectKm, Export, Corrections, .. Firn.All, .. GridFlags.All, Stakes, StakeRadiusKm], verb.Add);
        return verb;
    }

    public static CampaignRequest Read(Invocation call, string[] inputs, string output, string model) => new(inputs[0], output)
    {
        MoreInputs = inputs.Length > 1 ? inputs[1..] : null,
        Selection = SelectionFlags.Read(call),
        Model = model,
        Engine = call.Get(NetworkEngine),
        Product = call.Get(Product),
        Labels = call.Get(Labels),
        Threshold = call.Get(Threshold),
        TransectKm = call.Get(TransectKm),
        Corrections = call.Get(Corrections),
        Firn = Firn.Read(call),
        Grid = GridFlags.Read(call),
        Exports = call.Get(Export) is { Length: > 0 } formats ? formats : null,
        Stakes = call.Get(Stakes),
        StakeRadiusKm = call.Get(StakeRadiusKm),
    };
}
