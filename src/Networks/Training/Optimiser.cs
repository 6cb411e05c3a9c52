using IcePipeline.Formats.Weights;
using IcePipeline.Training;
using TorchSharp.Modules;
using static IcePipeline.Networks.Scalars;
using static TorchSharp.torch;

namespace IcePipeline.Networks.Training;

/// <summary>The update rules. Their whole state is named tensors, so a checkpoint is one safetensors file; TorchSharp has no Muon.</summary>
internal sealed class Optimiser(OptimiserKind kind, IReadOnlyDictionary<string, Parameter> parameters) : IDisposable
{
    private readonly Dictionary<string, Tensor> _state = [];

    /// <param name="step">Counted from 1.</param>
    public void Step(int step, double rate, double sgdMomentum)
    {
        using var noGradients = no_grad();
        foreach (var (name, parameter) in parameters)
        {
            using var scope = NewDisposeScope();
            var gradient = parameter.grad!;
            var update = kind switch
            {
                OptimiserKind.Sgd => State("momentum", name).mul_(Kept(sgdMomentum)).add_(gradient, Kept(1)).add_(parameter, Kept(2e-4)),
                OptimiserKind.Muon when parameter.shape is [_, > 1, 3, 3] or [> 4, > 4, _, _] => Muon(name, gradient).add(parameter, Kept(0.03)),
                _ => Adam(name, gradient, step),
            };
            parameter.add_(update, Kept(-rate));
            gradient.zero_();
        }
    }

    public Dictionary<string, Weight> Export() => _state.ToDictionary(entry => entry.Key, entry => entry.Value.ToWeight());

    public void Restore(IEnumerable<KeyValuePair<string, Weight>> saved)
    {
        using var scope = NewDisposeScope();
        foreach (var (key, weight) in saved)
        {
            if (key.Split('/') is [var role, var name])
            {
                State(role, name).copy_(tensor(weight.Values, weight.Shape));
            }
        }
    }

    public void Dispose()
    {
        foreach (var state in _state.Values)
        {
            state.Dispose();
        }
    }

    /// <summary>Kingma and Ba (2015).</summary>
    private Tensor Adam(string name, Tensor gradient, int step)
    {
        const double first = 0.9, second = 0.99;
        var mean = State("mean", name).mul_(Kept(first)).add_(gradient, Kept(1 - first));
        var square = State("square", name).mul_(Kept(second)).addcmul_(gradient, gradient, Kept(1 - second));
        return mean.Over(1 - Math.Pow(first, step)) / square.Over(1 - Math.Pow(second, step)).sqrt().Plus(1e-8);
    }

    /// <summary>Nesterov momentum with its singular values pushed towards 1 by Newton–Schulz steps (Jordan et al., 2024).</summary>
    private Tensor Muon(string name, Tensor gradient)
    {
        const double momentum = 0.95;
        var lookAhead = gradient.add(State("momentum", name).mul_(Kept(momentum)).add_(gradient, Kept(1)), Kept(momentum)).permute(0, 2, 3, 1);
        var matrix = lookAhead.reshape(gradient.shape[0], -1);

        // The steps give the same for the transpose, whose products are much smaller when a layer widens.
        var tall = matrix.shape[0] > matrix.shape[1];
        matrix = (tall ? matrix.t() : matrix) / matrix.norm().Plus(1e-12);
        for (var iteration = 0; iteration < 5; iteration++)
        {
            var gram = matrix.mm(matrix.t());
            matrix = matrix.addmm(gram.addmm(gram, gram, beta: -4.775f, alpha: 2.0315f), matrix, beta: 3.4445f);
        }

        return (tall ? matrix.t() : matrix).reshape(lookAhead.shape).permute(0, 3, 1, 2);
    }

    private Tensor State(string role, string name)
    {
        if (!_state.TryGetValue($"{role}/{name}", out var state))
        {
            _state[$"{role}/{name}"] = state = zeros_like(parameters[name]).DetachFromDisposeScope();
        }

        return state;
    }
}
