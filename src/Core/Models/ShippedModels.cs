using IcePipeline.Layers;

namespace IcePipeline.Models;

/// <summary>The models that are part of the program.</summary>
internal static class ShippedModels
{
    private static readonly Dictionary<string, Lazy<Model>> ByName = new()
    {
        ["default"] = new(() => Model.FromBytes(Assets.Read("default.safetensors"), "default")),
        ["classical"] = new(() => Model.Create(new ModelCard { Network = null, Threshold = RidgeFilter.Threshold }, new Dictionary<string, Weight>(), "classical")),
    };

    public static IEnumerable<string> Names => ByName.Keys;

    public static Model? Find(string name) => ByName.GetValueOrDefault(name)?.Value;
}
