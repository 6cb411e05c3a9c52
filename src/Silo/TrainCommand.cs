using System.CommandLine;
using IcePipeline.Client.Commands;
using IcePipeline.Models;
using IcePipeline.Networks;
using IcePipeline.Networks.Architectures;
using IcePipeline.Networks.Training;
using IcePipeline.Preparation;
using IcePipeline.Storage;
using IcePipeline.Training;

namespace IcePipeline.Silo;

internal static class TrainCommand
{
    public static Command Create()
    {
        var defaults = new Recipe();
        var output = new Option<string>("--out") { Description = "The model file to write.", HelpName = "FILE", Required = true };
        var simulated = new Option<int>("--simulated") { Description = "Learn from this many simulated scenes.", HelpName = "N", Required = true };
        var validationFrames = Options.WithDefault("--validation-frames", 96, "The most frames scored after each epoch.");
        var width = Options.WithDefault("--width", defaults.Network.Width, "The share of VGG's channels; 1 is the papers' size.");
        var wavelet = Options.Choice<Wavelet>("--wavelet", "The wavelet; db2 unless given.");
        var epochs = Options.WithDefault("--epochs", defaults.Epochs, "How many epochs.");
        var steps = Options.WithDefault("--steps-per-epoch", defaults.StepsPerEpoch, "Steps in an epoch.");
        var seed = Options.WithDefault("--seed", defaults.Seed, "The same seed gives the same model.");
        var verb = new Verb("train", "Trains a Skip-WaveNet on simulated scenes.", "icepipe train --simulated 1000 --epochs 4 --out my.safetensors")
        {
            output, simulated, validationFrames, width, wavelet, epochs, steps, seed,
        };
        return verb.Does(call =>
        {
            var recipe = defaults with
            {
                Network = defaults.Network with { Width = call.Get(width), Wavelet = call.Get(wavelet) ?? defaults.Network.Wavelet },
                Epochs = call.Get(epochs),
                StepsPerEpoch = call.Get(steps),
                Seed = call.Get(seed),
            };
            if (recipe.Faults().ToArray() is [_, ..] faults)
            {
                throw new UnusableInputException($"Cannot train: {string.Join("; ", faults)}.");
            }

            var model = Train(call, recipe, call.Get(simulated), call.Get(validationFrames), call.Get(output));
            return call.Answer(new { model.Digest, model.Card }, [$"Wrote {call.Get(output)}: {model.Card.Summary}."]);
        });
    }

    private static Model Train(Invocation call, Recipe recipe, int scenes, int validationFrames, string path)
    {
        using var bar = call.Progress();
        var (preparation, examples) = (new PreparationSettings(), new List<Example>());
        while (examples.Count < scenes)
        {
            call.Cancellation.ThrowIfCancellationRequested();
            examples.Add(SimulatedExamples.Make(recipe.Seed, examples.Count, preparation));
            bar.Report("simulating", examples.Count, scenes);
        }

        LabelledFrame[] validation = [.. Enumerable.Range(scenes, validationFrames).Select(index => SimulatedExamples.Prepared(recipe.Seed, index, preparation))];
        var (device, checkpoint) = (Devices.List()[0], path + ".checkpoint");
        using var trainer = File.Exists(checkpoint)
            ? Trainer.Resume(recipe, File.ReadAllBytes(checkpoint), device)
            : new Trainer(recipe, InitialWeights.Draw(recipe.Network, recipe.Seed), device);
        while (true)
        {
            var losses = new List<double>();
            do
            {
                call.Cancellation.ThrowIfCancellationRequested();
                losses.Add(trainer.Step(examples));
                bar.Report("training", trainer.StepsDone, recipe.Epochs * recipe.StepsPerEpoch);
            }
            while (trainer.StepsDone % recipe.StepsPerEpoch != 0);

            var scores = ValidationScores.Of(validation, trainer.Detect, call.Cancellation);
            var record = new TrainingRecord(recipe, $"{scenes} simulated scenes", SimulatedOnly: true, StartedFrom: null, scores);
            var model = Model.Create(new ModelCard { Network = recipe.Network, Threshold = scores.Threshold, Training = record }, trainer.Weights(), path);
            AtomicFile.Write(path, model.Bytes);
            call.Notes.WriteLine($"epoch {trainer.StepsDone / recipe.StepsPerEpoch}: loss {losses.Average():F4}, simulated validation ODS {scores.Ods}, strict {scores.StrictOds}");
            if (trainer.StepsDone >= recipe.Epochs * recipe.StepsPerEpoch)
            {
                File.Delete(checkpoint);
                return model;
            }

            AtomicFile.Write(checkpoint, trainer.Checkpoint());
        }
    }
}
