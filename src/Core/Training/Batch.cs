using IcePipeline.Common;

namespace IcePipeline.Training;

/// <summary>The crops of one training step, one after another and each row by row.</summary>
/// <param name="Marks">Unknown where a crop reaches past its picture.</param>
/// <param name="Seed">For whatever else is random in this step.</param>
internal sealed record Batch(float[] Pictures, Mark[] Marks, ulong Seed)
{
    /// <summary>It depends on the seed and the step alone, so a resumed run sees the crops that an unbroken one would.</summary>
    public static Batch Draw(IReadOnlyList<Example> examples, Recipe recipe, int step)
    {
        var stream = SeededRandom.Derive((ulong)recipe.Seed, step);
        var random = new SeededRandom(stream);
        var size = recipe.CropRows * recipe.CropColumns;
        var batch = new Batch(new float[recipe.Batch * size], new Mark[recipe.Batch * size], SeededRandom.Derive(stream, -1));
        Array.Fill(batch.Marks, Mark.Unknown);
        for (var crop = 0; crop < recipe.Batch; crop++)
        {
            var example = examples[random.Between(0, examples.Count - 1)];

            // Most of a frame is empty depth, which teaches little, so most crops come from above the deepest layer.
            var deepest = example.DeepestRow();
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
                    batch.Marks[to] = example.Marks[from];
                }
            }
        }

        return batch;
    }
}
