using IcePipeline.Numerics;

namespace IcePipeline.Training;

/// <summary>The crops of one training step, one after another and each row by row.</summary>
/// <param name="Layer">1 on a layer.</param>
/// <param name="Background">1 where there is known to be none.</param>
internal sealed record Batch(float[] Pictures, float[] Layer, float[] Background)
{
    /// <summary>It depends on the seed and the step alone, so a resumed run sees the crops that an unbroken one would.</summary>
    public static Batch Draw(IReadOnlyList<Example> examples, Recipe recipe, int step)
    {
        var random = new SeededRandom(SeededRandom.Derive((ulong)recipe.Seed, step));
        var size = recipe.CropRows * recipe.CropColumns;
        var batch = new Batch(new float[recipe.Batch * size], new float[recipe.Batch * size], new float[recipe.Batch * size]);
        for (var crop = 0; crop < recipe.Batch; crop++)
        {
            var example = examples[random.Between(0, examples.Count - 1)];

            // Most of a frame is empty depth, which teaches little, so most crops come from above the deepest layer.
            var deepest = example.Marks.AsSpan().LastIndexOf(Mark.Layer) / example.Columns;
            var centre = random.Between(0, random.Chance(0.8) ? deepest + recipe.CropRows / 8 : example.Rows - 1);
            var top = Math.Clamp(centre - recipe.CropRows / 2, 0, Math.Max(0, example.Rows - recipe.CropRows));
            var left = random.Between(0, Math.Max(0, example.Columns - recipe.CropColumns));
            var (columns, flipped) = (Math.Min(recipe.CropColumns, example.Columns), random.Chance(0.5));
            for (var row = 0; row < Math.Min(recipe.CropRows, example.Rows); row++)
            {
                for (var column = 0; column < columns; column++)
                {
                    var from = (top + row) * example.Columns + left + (flipped ? columns - 1 - column : column);
                    var to = crop * size + row * recipe.CropColumns + column;
                    batch.Pictures[to] = example.Levels[from] * Example.LevelStep;
                    batch.Layer[to] = example.Marks[from] == Mark.Layer ? 1 : 0;
                    batch.Background[to] = example.Marks[from] == Mark.Background ? 1 : 0;
                }
            }
        }

        return batch;
    }
}
