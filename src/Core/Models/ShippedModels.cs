using IcePipeline.Common;
using IcePipeline.Formats.Weights;
using IcePipeline.Pipeline.Detect;

namespace IcePipeline.Models;

/// <summary>The models that are part of the program.</summary>
internal static class ShippedModels
{
    private const string Extension = ".safetensors";

    private static readonly Dictionary<string, Lazy<Model>> ByName = new(Assets.Names.Where(file => file.EndsWith(Extension, StringComparison.Ordinal))
        .ToDictionary(file => file[..^Extension.Length], file => new Lazy<Model>(() => Model.FromBytes(Assets.Read(file), file))))
    {
        ["classical"] = new(() => Model.Create(new ModelCard { Network = null, Threshold = RidgeFilter.Threshold }, new Dictionary<string, Weight>(), "classical")),
    };

    public static IEnumerable<string> Names => ByName.Keys;

    public static Model? Find(string name) => ByName.GetValueOrDefault(name)?.Value;
}
