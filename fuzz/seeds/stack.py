a = np.array([[2., 3., 1., 0.], [1, 3, 0, 2]], dtype=int8)
