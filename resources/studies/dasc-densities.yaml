# Stand-ins for the sparsity that the DASC paper does not give, as shares of non-zeros.
# A pooled map has the density of the map before it.

# Tables 4 and 5 of Han, Pool, Tran and Dally, NIPS 2015.
alexnet:
  layers:
    conv1: { weights: 0.84, output: 0.88 }
    pool1: { output: 0.88 }
    conv2: { weights: 0.38, output: 0.52 }
    pool2: { output: 0.52 }
    conv3: { weights: 0.35, output: 0.37 }
    conv4: { weights: 0.37, output: 0.4 }
    conv5: { weights: 0.37, output: 0.34 }
vgg16:
  layers:
    conv1_1: { weights: 0.58, output: 0.53 }
    conv1_2: { weights: 0.22, output: 0.89 }
    pool1: { output: 0.89 }
    conv2_1: { weights: 0.34, output: 0.8 }
    conv2_2: { weights: 0.36, output: 0.81 }
    pool2: { output: 0.81 }
    conv3_1: { weights: 0.53, output: 0.68 }
    conv3_2: { weights: 0.24, output: 0.7 }
    conv3_3: { weights: 0.42, output: 0.64 }
    pool3: { output: 0.64 }
    conv4_1: { weights: 0.32, output: 0.51 }
    conv4_2: { weights: 0.27, output: 0.45 }
    conv4_3: { weights: 0.34, output: 0.34 }
    pool4: { output: 0.34 }
    conv5_1: { weights: 0.35, output: 0.32 }
    conv5_2: { weights: 0.29, output: 0.29 }
    conv5_3: { weights: 0.36, output: 0.19 }

# The weights are the 90.23% budget of Kusupati et al., ICML 2020 (RAIVNLab/STR,
# budgets/STR_Budgets_ResNet50.csv). The activations are an assumption.
resnet50:
  activations: 0.5
  layers:
    conv1: 0.402
    res2a_1: 0.1672
    res2a_2: 0.1052
    res2a_3: 0.142
    res2a_proj: 0.1666
    res2b_1: 0.1011
    res2b_2: 0.094
    res2b_3: 0.083
    res2c_1: 0.1193
    res2c_2: 0.1297
    res2c_3: 0.0901
    res3a_1: 0.1405
    res3a_2: 0.0609
    res3a_3: 0.0687
    res3a_proj: 0.0504
    res3b_1: 0.0469
    res3b_2: 0.085
    res3b_3: 0.0634
    res3c_1: 0.0539
    res3c_2: 0.0514
    res3c_3: 0.0662
    res3d_1: 0.0674
    res3d_2: 0.0679
    res3d_3: 0.0586
    res4a_1: 0.1115
    res4a_2: 0.0386
    res4a_3: 0.0681
    res4a_proj: 0.028
    res4b_1: 0.0464
    res4b_2: 0.0494
    res4b_3: 0.0516
    res4c_1: 0.0323
    res4c_2: 0.0441
    res4c_3: 0.0501
    res4d_1: 0.0392
    res4d_2: 0.039
    res4d_3: 0.0506
    res4e_1: 0.0451
    res4e_2: 0.0434
    res4e_3: 0.0551
    res4f_1: 0.0491
    res4f_2: 0.0508
    res4f_3: 0.0686
    res5a_1: 0.0968
    res5a_2: 0.0434
    res5a_3: 0.0886
    res5a_proj: 0.0321
    res5b_1: 0.0631
    res5b_2: 0.0602
    res5b_3: 0.0952
    res5c_1: 0.1243
    res5c_2: 0.1563
    res5c_3: 0.1971
