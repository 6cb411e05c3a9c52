using System.Text.Json;
using IcePipeline.Campaigns.StoredFrames;
using IcePipeline.Campaigns.Telemetry;
using IcePipeline.Common;
using IcePipeline.Methods;
using IcePipeline.Networks.Training;
using IcePipeline.Storage;
using IcePipeline.Training;

namespace IcePipeline.Grains.Training;

/// <summary>A trainer and its history: all that a checkpoint holds. Call its methods on the device's thread.</summary>
internal sealed class Fit(Recipe recipe, Trainer trainer, List<float> losses, List<ValidationScores?> validations) : IDisposable
{
    private const int Version = 1;

    public Trainer Trainer => trainer;

    /// <summary>One for each step.</summary>
    public IReadOnlyList<float> Losses => losses;

    /// <summary>One for each epoch.</summary>
    public IReadOnlyList<ValidationScores?> Validations => validations;

    public bool Done => validations.Count == recipe.Epochs;

    public static Fit Resume(Recipe recipe, byte[] checkpoint, string device)
    {
        using var reader = new BinaryReader(new MemoryStream(checkpoint));
        StoredVersion.Check("A checkpoint", reader.ReadInt32(), Version);
        var (losses, validations) = (reader.ReadArray<float>(), JsonSerializer.Deserialize<List<ValidationScores?>>(reader.ReadString(), Json.Compact)!);
        return new Fit(recipe, Trainer.Resume(recipe, reader.ReadArray<byte>(), device), [.. losses], validations);
    }

    /// <summary>Takes a step, or validates if an epoch has just ended, and says whether it validated.</summary>
    public bool Advance(IReadOnlyList<Example> examples, IReadOnlyList<LabelledFrame> validation, Method method, CancellationToken cancellation)
    {
        if (validations.Count < losses.Count / recipe.StepsPerEpoch)
        {
            validations.Add(validation.Count > 0 ? ValidationScores.Of(validation, method.Tracing, method.Scoring, trainer.Detector, cancellation) : null);
            return true;
        }

        losses.Add((float)trainer.Step(examples));
        ModelInstruments.CountStep(recipe.Network.Name(), losses[^1]);
        return false;
    }

    public byte[] Checkpoint()
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        writer.Write(Version);
        writer.WriteArray(losses.ToArray());
        writer.Write(JsonSerializer.Serialize(validations, Json.Compact));
        writer.WriteArray(trainer.Checkpoint());
        return stream.ToArray();
    }

    public void Dispose() => trainer.Dispose();
}
